# A fragment of English as a lexicalised TIG. Where no probabilities are given they are uniform.
start S

initial sleeps = (S NP! (VP (V sleeps)))
initial sees = (S NP! (VP (V sees) NP!))
initial follows = (S NP! (VP (V follows) NP!))
initial gives = (S NP! (VP (V gives) NP! (PP (P to) NP!)))

initial ann = (NP (PN Ann))
initial bob = (NP (PN Bob))
initial dog = (NP D! (N dog))
initial heron = (NP D! (N heron))
initial river = (NP D! (N river))
initial telescope = (NP D! (N telescope))
initial the = (D the)
initial a = (D a)

auxiliary old = (N (A old) N*)
auxiliary grey = (N (A grey) N*)
auxiliary often = (VP (ADV often) VP*)
auxiliary quietly = (VP VP* (ADV quietly))
auxiliary thinks = (S NP! (VP (V thinks) S*))
auxiliary with-verb = (VP VP* (PP (P with) NP!))
auxiliary with-noun = (NP NP* (PP (P with) NP!))
auxiliary near-verb = (VP VP* (PP (P near) NP!))
auxiliary near-noun = (NP NP* (PP (P near) NP!))

p start = sleeps 0.3, sees 0.4, follows 0.2, gives 0.1
# Seeing is often done with something.
p right sees 2 = with-verb 0.5, near-verb 0.15, quietly 0.05, none 0.3

example Ann sleeps
example Bob often sees the grey heron with a telescope
example Ann thinks the old dog follows Bob quietly
example sleeps Ann
