# Python has no structs, so this is the same program with a class.
SIZE = 2000000

class Point:
    def __init__(self, x: int, y: int):
        self.x = x
        self.y = y

    def plus(a, b):
        return Point(x=(a.x + b.x) % 1009, y=(a.y + b.y) % 1013)

    def distance(p):
        return abs(p.x) + abs(p.y)

def main():
    here = Point(x=0, y=0)
    step = Point(x=3, y=5)
    total = 0
    for i in range(SIZE):
        here = here.plus(step)
        step.x = i % 11
        total += here.distance()
    return total

print(main())
