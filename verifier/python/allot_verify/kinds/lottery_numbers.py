"""A placement's lottery numbers (§3)."""

from ..hashes import H


def lottery_numbers(applicants, drum, is_one_ticket_a_family, seed):
    """The number of each applicant in this drum, by name."""
    holders = {}
    for applicant in applicants:
        # A family is a number and a name is text, so the two cannot be confused.
        family = applicant["family"] if is_one_ticket_a_family else None
        holders.setdefault(family or applicant["name"], []).append(applicant)
    holders = list(holders.values())

    balls = Balls([max(member["weight"] for member in holder) for holder in holders])
    numbers = {}
    for k in range(1, len(holders) + 1):
        x = int(H("ball", seed, drum, k), 16) % balls.count()
        for member in holders[balls.remove_holder_of(x)]:
            numbers[member["name"]] = k
    return numbers


class Balls:
    """Each holder's balls, then the sums of pairs of holders, of pairs of pairs, and so on up to the sum of all.

    That finds the holder of a ball by halving, where counting through the holders would take too long.
    """

    def __init__(self, weights):
        self.levels = [weights]
        while len(self.levels[-1]) > 1:
            below = self.levels[-1]
            self.levels.append([sum(below[index : index + 2]) for index in range(0, len(below), 2)])

    def count(self):
        return self.levels[-1][0]

    def remove_holder_of(self, ball):
        """Returns the holder's place, from 0."""
        place = 0
        for level in reversed(self.levels[:-1]):
            place *= 2
            if ball >= level[place]:
                ball -= level[place]
                place += 1
        weight = self.levels[0][place]
        for height, level in enumerate(self.levels):
            level[place >> height] -= weight
        return place
