# Every string of a and b, with left, right and wrapping structure. It knows nothing; training on sentences teaches it.
formalism TAG
start S

initial a = (S a)
initial b = (S b)
auxiliary a-left = (S (S a) S*)
auxiliary b-left = (S (S b) S*)
auxiliary a-right = (S S* (S a))
auxiliary b-right = (S S* (S b))

example a a b b
