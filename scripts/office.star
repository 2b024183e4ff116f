# Make a week of contacts in an imaginary office, to try `theseus analyze` on.
#
# Badges record who talks to whom, from Monday to Friday. On Thursday morning Design joins
# Engineering, and three people move from Sales to Support. Two managers work with every team.

FIRST_NAMES = """
    Ada Ben Cleo Dev Elif Finn Gita Hugo Ines Jon Kira Leo Mina Nils Omar Pia
    Quinn Rosa Sam Tara Uma Vik Wen Xavi Yara Zoe Aron Bea Carl Dina Emil Fay
    Gus Hana Ivo Jade Kofi Lena Max Nora Otto Priya Raj Sara Theo Una Vera Will
""".split()
TEAM_SIZES = {"Engineering": 13, "Design": 9, "Sales": 14, "Support": 10, "Management": 2}
MONDAY = time.parse("2025-03-03")
HOUR, DAY = 3600, 86400
REORGANISATION = MONDAY + 3 * DAY
LUNCH_HOUR = 12

# The chance that a talk stays within the team. The others are with anyone at all.
WITHIN_TEAM, WITHIN_TEAM_AT_LUNCH = 0.9, 0.5
TALKS_AN_HOUR = 2  # that a person starts, on average

teams = [team for team, size in TEAM_SIZES.items() for _ in range(size)]
team_before = dict(zip(FIRST_NAMES, teams))
team_after = {name: "Engineering" if team == "Design" else team for name, team in team_before.items()}
movers = [name for name in FIRST_NAMES if team_before[name] == "Sales"][:3]
team_after.update({name: "Support" for name in movers})
sociability = {name: random.uniform(0.6, 1.4) for name in FIRST_NAMES}

def partner(name, when):
    team = team_before if when < REORGANISATION else team_after
    at_lunch = when % DAY // HOUR == LUNCH_HOUR
    stays = team[name] != "Management" and random.random() < (WITHIN_TEAM_AT_LUNCH if at_lunch else WITHIN_TEAM)
    return random.choice([other for other in FIRST_NAMES if other != name and (team[other] == team[name] or not stays)])

talks = []
for start in [MONDAY + day * DAY + hour * HOUR for day in range(5) for hour in range(9, 17)]:
    for name in FIRST_NAMES:
        for _ in range(random.poisson(TALKS_AN_HOUR * sociability[name])):
            when = start + random.randint(0, HOUR - 1)
            talks.append((when, name, partner(name, when)))

contacts = Table([{"time": time.format(when), "source": a, "target": b} for when, a, b in sorted(talks)])
people = Table([{"name": name, "team": team} for name, team in team_before.items()])
files = [write(contacts, "office-contacts.csv"), write(people, "office-people.csv")]
print("%d talks among %d people. On Thursday Design joins Engineering, and %s move to Support." %
      (len(contacts), len(people), ", ".join(movers)))
print("Wrote", ", ".join(files))
