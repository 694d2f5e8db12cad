Minimize
 cents: 25 size + 12 buy_night + 30 buy_morning + 24 buy_midday + 38 buy_evening - 5 sell_midday
Subject To
 night: buy_night - store_night = 20
 morning: buy_morning + solar_morning + 0.9 store_night - store_morning = 45
 midday: buy_midday + solar_midday + 0.9 store_morning - store_midday - sell_midday = 30
 evening: buy_evening + 0.9 store_midday = 50
 room_night: store_night - size <= 0
 room_morning: store_morning - size <= 0
 room_midday: store_midday - size <= 0
Bounds
 solar_morning <= 10
 solar_midday <= 70
End
