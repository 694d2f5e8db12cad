\* mills *\
Minimize
cost: 2 east_bakery + 5 east_brewery + 4 west_bakery + 3 west_brewery
Subject To
bakery: 0.9 east_bakery + 0.9 west_bakery >= 36
brewery: 0.9 east_brewery + 0.9 west_brewery >= 18
bridge: east_bakery <= 25
east: east_bakery + east_brewery <= 30
west: west_bakery + west_brewery <= 50
End
