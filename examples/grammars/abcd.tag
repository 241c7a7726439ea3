# The language a^n b^n c^n d^n, which no context-free grammar has. The tree "layer" wraps, so this is a TAG.
start S

initial core = (S ε)
auxiliary layer = (S@NA a (S b S*@NA c) d)

p adjoin core ε = layer 0.9, none 0.1
p adjoin layer 2 = layer 0.4, none 0.6

example a b c d
example a a b b c c d d
example a b a b c d c d
