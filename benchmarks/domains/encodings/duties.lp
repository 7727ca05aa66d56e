% Staff each hour with people who work one stretch each. First leave the fewest hours short of
% their need, and then pay the least.
{ starts(P,S,L) : may(P,S,L,_) } 1 :- person(P).
present(P,S..S+L-1) :- starts(P,S,L).
short(H) :- need(H,K), #count { P : present(P,H) } < K.
#minimize { 1@2,H : short(H); W@1,P : starts(P,S,L), may(P,S,L,W) }.
#show starts/3.
