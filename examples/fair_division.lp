\ Three heirs share a house, a field and some savings, each of which can be split.
\ Each heir spreads 100 points over the goods; make the worst-off as happy as possible.
maximize
  first:  60 house1 + 30 field1 + 10 savings1
  second: 50 house2 + 10 field2 + 40 savings2
  third:  70 house3 + 20 field3 + 10 savings3
subject to
  house:   house1 + house2 + house3 = 1
  field:   field1 + field2 + field3 = 1
  savings: savings1 + savings2 + savings3 = 1
