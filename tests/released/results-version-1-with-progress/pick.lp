2 { pick(1..4) }.
#minimize { X : pick(X) }.
