% For strips.lp: turn a tower of blocks upside down with one hand.
% Change the size with -c blocks=N -c steps=H. The shortest plan has 2N steps.
#const blocks = 5.
#const steps = 2 * blocks.

horizon(steps).
block(1..blocks).

init(empty_hand; on_table(1); clear(blocks)).
init(on(B+1,B)) :- block(B), block(B+1).
goal(on(B,B+1)) :- block(B), block(B+1).

action(pick_up(B); put_down(B)) :- block(B).
action(stack(B,C); unstack(B,C)) :- block(B), block(C), B != C.

pre(A,(clear(B); on_table(B); empty_hand)) :- action(A), A = pick_up(B).
add(A,holding(B))                          :- action(A), A = pick_up(B).

pre(A,holding(B))                          :- action(A), A = put_down(B).
add(A,(clear(B); on_table(B); empty_hand)) :- action(A), A = put_down(B).

pre(A,(holding(B); clear(C)))              :- action(A), A = stack(B,C).
add(A,(clear(B); on(B,C); empty_hand))     :- action(A), A = stack(B,C).

pre(A,(clear(B); on(B,C); empty_hand))     :- action(A), A = unstack(B,C).
add(A,(holding(B); clear(C)))              :- action(A), A = unstack(B,C).

% Every action uses up its preconditions.
del(A,F) :- pre(A,F).
