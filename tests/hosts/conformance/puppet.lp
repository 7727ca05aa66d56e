% See puppet.py.

#const first = 1.

needs("x/1").

% Set-up

freeze(x(X))  :- get_frozen_atoms, atom(x(X)).
watch(x(X),p) :- get_watched_literals, atom(implies(X,_)).

% Memory

now(first) :- on_search.
now(I)     :- remembered(request(I)).
remember(request(I + 1)) :- now(I), get_choice, I < 10.
remember(request(I))     :- now(I), not get_choice.
remember(heard)          :- heard.

% Events

event(on_search)         :- on_search.
event(on_restart)        :- on_restart.
event(on_answer)         :- on_answer.
event(on_deletion)       :- on_deletion.
event(on_inco_choice,A,S)     :- on_inco_choice(A,S).
event(on_conflict,A,S)        :- on_conflict(A,S).
event(on_lit_in_conflict,A,S) :- on_lit_in_conflict(A,S).
event(on_unroll_lit,A,S)      :- on_unroll_lit(A,S).
event(on_learn_clause,A,S)    :- on_learn_clause(A,S).
event(on_deletion,A,S)        :- on_deletion(A,S).
event(on_unroll_watched,A,S)  :- on_unroll_watched(A,S).

value(A,true)  :- true(A).
value(A,false) :- false(A).
value(A,free)  :- free(A).

heard :- remembered(heard).
heard :- atom(await(E,0,_)), event(E).
heard :- atom(await(E,X,S)), event(E,x(X),S).
heard :- get_choice, now(I), atom(expect(I,X,V)), not value(x(X),V).
add_clause(empty) :- get_choice, heard.

% Responses

part(R,K,X,V) :- get_choice, not heard, now(I), atom(step(I,R,K,X,V)).

choice(x(X),S,R)       :- part(R,choose,X,S).
unroll                 :- part(_,unroll,0,_).
unroll(x(X))           :- part(_,unroll,X,_), X > 0.
add_clause(step)       :- part(_,(clause;tentative),_,_).
in_clause(step,x(X),S) :- part(_,(clause;tentative),X,S), X > 0.
tentative(step)        :- part(_,tentative,_,_).
fallback(N)            :- part(_,fallback,_,N).
activity(x(X),V)       :- part(_,activity,X,V).
factor(x(X),V)         :- part(_,factor,X,V).
sign(x(X),S)           :- part(_,sign,X,S).

% Lazy constraints

infer(x(Y),p)         :- get_inferences, atom(implies(X,Y)), changed(x(X),p).
reason(x(Y),p,x(X),p) :- get_inferences, atom(implies(X,Y)), changed(x(X),p).

add_clause((X,Y))         :- check_answer, atom(forbid(X,Y)), true(x(X)), true(x(Y)).
in_clause((X,Y),x(X;Y),n) :- add_clause((X,Y)).
