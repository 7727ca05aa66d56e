% The railway station in Figure 1 of Dodaro et al., "Driving CDCL Search".
% A zone is named after its sensors.
comUnit(1..3).
maxElements(2).
maxPU(2).

zone2sensor(z1,s1).
zone2sensor(z123,s1). zone2sensor(z123,s2). zone2sensor(z123,s3).
zone2sensor(z24,s2).  zone2sensor(z24,s4).
zone2sensor(z35,s3).  zone2sensor(z35,s5).
zone2sensor(z456,s4). zone2sensor(z456,s5). zone2sensor(z456,s6).
zone2sensor(z6,s6).
