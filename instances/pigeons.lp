% For pigeonhole.lp. Change the size with -c pigeons=N -c holes=M.
#const pigeons = 100.
#const holes = 99.

pigeon(1..pigeons).
hole(1..holes).
