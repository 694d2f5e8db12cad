Maximize
 profit: 9 large + 4 small
Subject To
 timber: 4 large + 2 small <= 14
General
 large small
End
