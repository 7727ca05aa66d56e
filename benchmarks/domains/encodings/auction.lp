% Accept bids for bundles of goods, for the most revenue. No good is sold twice.
{ accept(B) } :- bid(B,_).
:- good(G), 2 { accept(B) : wants(B,G) }.
#maximize { P,B : accept(B), bid(B,P) }.
#show accept/1.
