"""Finds who is who in two small networks, from one known pair."""

import fastalign

people = [("ann", "bob"), ("bob", "cy"), ("cy", "dee"), ("bob", "dee"), ("dee", "eve")]
accounts = [("e", "d"), ("d", "b"), ("d", "c"), ("c", "b"), ("b", "a")]

result = fastalign.align(people, accounts, anchors={"ann": "a"})
for person, account in result.mapping.items():
    print(person, account)
