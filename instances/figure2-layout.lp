% The track layout of Figure 2 in "Driving CDCL Search", for encodings/ccp.lp.

nrofcolors(3). nrofbins(2). maxbinsize(3). maxborder(3).

type(b1,b). type(b2,b). type(b3,b). type(b4,b). type(b5,b).
type(p1,p). type(p2,p). type(p3,p).

size(b1,1). size(b2,1). size(b3,1). size(b4,1). size(b5,1).
size(p1,3). size(p2,3). size(p3,3).

edge(b1,p1). edge(p1,b2). edge(b2,p3). edge(p3,b5).
edge(p1,b3). edge(b3,p2). edge(p2,b4). edge(b4,p3).

path1(b1). path1(p1). path1(b3).
path2(b4). path2(p3). path2(b5).

edge_matching(a1,b1). edge_matching(a1,b2). edge_matching(a1,b3).
edge_matching(a2,b2). edge_matching(a2,b4). edge_matching(a2,b5).
