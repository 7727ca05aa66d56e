% For strips.lp: a robot with two grippers carries balls from one room to the other.
% Change the size with -c balls=N -c steps=H. The default horizon is the shortest.
#const balls = 4.
#const steps = 4 * ((balls + 1) / 2) - 1.

horizon(steps).
ball(1..balls).
room(a; b).
gripper(left; right).

init(robot(a)).
init(free(G)) :- gripper(G).
init(at(B,a)) :- ball(B).
goal(at(B,b)) :- ball(B).

action(move(R,S)) :- room(R), room(S), R != S.
action(pick(B,R,G); drop(B,R,G)) :- ball(B), room(R), gripper(G).

pre(A,robot(R))                     :- action(A), A = move(R,S).
add(A,robot(S))                     :- action(A), A = move(R,S).
del(A,robot(R))                     :- action(A), A = move(R,S).

pre(A,(robot(R); at(B,R); free(G))) :- action(A), A = pick(B,R,G).
add(A,carries(G,B))                 :- action(A), A = pick(B,R,G).
del(A,(at(B,R); free(G)))           :- action(A), A = pick(B,R,G).

pre(A,(robot(R); carries(G,B)))     :- action(A), A = drop(B,R,G).
add(A,(at(B,R); free(G)))           :- action(A), A = drop(B,R,G).
del(A,carries(G,B))                 :- action(A), A = drop(B,R,G).
