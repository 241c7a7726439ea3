# Cross-serial dependencies, as in Dutch subordinate clauses: the first noun goes with the first verb, and so on.
# A clause adjoins into the one that it embeds, putting its subject before that subject and its verb before that verb.
start S

initial zwemmen = (S@NA (S@OA NP! (VP ε)) (V zwemmen))
auxiliary helpen = (S@NA (S@OA NP! (VP S*@NA)) (V helpen))
auxiliary laten = (S@NA (S@OA NP! (VP S*@NA)) (V laten))
# The finite verb ends the chain.
auxiliary zag = (S@NA (S@NA NP! (VP S*@NA)) (V zag))

initial jan = (NP Jan)
initial piet = (NP Piet)
initial marie = (NP Marie)

example Jan Piet zag zwemmen
example Jan Piet Marie zag helpen zwemmen
example Jan Piet zag helpen zwemmen
