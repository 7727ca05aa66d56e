% Give each job to a machine, within the machines' hours, at the least cost.
1 { does(M,J) : offer(M,J,_,_) } 1 :- job(J).
:- hours(M,Limit), #sum { H,J : does(M,J), offer(M,J,H,_) } > Limit.
:~ does(M,J), offer(M,J,_,C). [C,J]
#show does/2.
