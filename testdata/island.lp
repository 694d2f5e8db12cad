\ How much wind, sun and battery to build for one day of six periods.
Minimize
 cost: 60 wind + 25 sun + 12 battery + 70 diesel1 + 70 diesel2 + 70 diesel3 + 70 diesel4 + 70 diesel5 + 70 diesel6
Subject To
 demand1: wind1 + diesel1 + 0.9 out1 - in1 = 6
 demand2: wind2 + sun2 + diesel2 + 0.9 out2 - in2 = 9
 demand3: wind3 + sun3 + diesel3 + 0.9 out3 - in3 = 11
 demand4: wind4 + sun4 + diesel4 + 0.9 out4 - in4 = 10
 demand5: wind5 + diesel5 + 0.9 out5 - in5 = 12
 demand6: wind6 + diesel6 + 0.9 out6 - in6 = 8
 store1: level1 - level6 - 0.9 in1 + out1 = 0
 store2: level2 - level1 - 0.9 in2 + out2 = 0
 store3: level3 - level2 - 0.9 in3 + out3 = 0
 store4: level4 - level3 - 0.9 in4 + out4 = 0
 store5: level5 - level4 - 0.9 in5 + out5 = 0
 store6: level6 - level5 - 0.9 in6 + out6 = 0
 breeze1: wind1 - 0.9 wind <= 0
 breeze2: wind2 - 0.2 wind <= 0
 breeze3: wind3 - 0.1 wind <= 0
 breeze4: wind4 - 0.5 wind <= 0
 breeze5: wind5 - 0.8 wind <= 0
 breeze6: wind6 - 0.05 wind <= 0
 light2: sun2 - 0.3 sun <= 0
 light3: sun3 - 0.9 sun <= 0
 light4: sun4 - 0.6 sun <= 0
 room1: level1 - battery <= 0
 room2: level2 - battery <= 0
 room3: level3 - battery <= 0
 room4: level4 - battery <= 0
 room5: level5 - battery <= 0
 room6: level6 - battery <= 0
 fuel: diesel1 + diesel2 + diesel3 + diesel4 + diesel5 + diesel6 <= 5
End
