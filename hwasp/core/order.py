"""Which variable to decide next: a heap by rank, and then by exponentially decaying activity.

Variables of recent conflicts are likely to be in the next one, so deciding them first keeps the
search on one hard part until it is settled. Raising the bump has the effect of decaying all others.

Most variables of a large program never meet a conflict, and each deep descent would take them from
the heap in the same order again. So the first descent leaves them in a queue, which is only read.

Invariant: every free variable is in the heap, or in the queue from `front` on. Assigned ones leave
the heap only on reaching the top. Activities never rise along the queue.
"""

import cython

if not cython.compiled:
    from hwasp.core.constants import NO_LITERAL
    from hwasp.core.noise import next_noise
    from hwasp.core.trail import Trail
    from hwasp.vectors import IntVec, RealVec

OUTSIDE = -1
EXCLUDED = -2
QUEUED = -3  # less the place in the queue
DECAY = 0.92  # a conflict counts half after eight more; MiniSat has 0.95, and Glucose starts at 0.8
LARGEST_INCREMENT = 1e100  # far from overflow, even when a driver multiplies it


class Order:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.activities = RealVec()
        self.seeds = RealVec()  # the activities that were set, in bumps
        self.heap = IntVec()
        self.slots = IntVec()  # each variable's place in the heap, OUTSIDE, EXCLUDED or QUEUED
        self.queue = IntVec()  # a variable that has left keeps its entry, but not its slot
        self.front = 0
        self.last_activity = 0.0  # that the last entry came with
        self.increment = 1.0
        self.decay = DECAY
        self.is_crowded = False  # most of the heap has been assigned at once
        self.random_share = 0.0  # of the choices
        self.noise = 0
        # Ranks and factors cost nothing until the first one is set.
        self.ranks = IntVec()
        self.ranked = False
        self.factors = RealVec()
        self.scaled = False

    def grow(self, variable_count: int) -> None:
        first_new = self.slots.size
        self.activities.grow(variable_count, 0.0)
        self.seeds.grow(variable_count, 0.0)
        self.slots.grow(variable_count, OUTSIDE)
        self.heap.reserve(variable_count)
        self.queue.reserve(variable_count)
        if self.ranked:
            self.ranks.grow(variable_count, 0)
        if self.scaled:
            self.factors.grow(variable_count, 1.0)
        for variable in range(first_new, variable_count):
            self.insert(variable)

    def shrink(self, variable_count: int) -> None:
        """Growing the vectors again gives the next variables their first values."""
        if variable_count < self.slots.size:
            self.empty_queue()
        for variable in range(variable_count, self.slots.size):
            if self.slots.data[variable] >= 0:
                self.exclude(variable)
        self.slots.size = self.activities.size = self.seeds.size = variable_count
        self.ranks.size = min(self.ranks.size, variable_count)
        self.factors.size = min(self.factors.size, variable_count)
        self.random_share = 0.0

    def randomise(self, share: float, noise: int) -> None:
        """Leaves a share of the choices to chance, until the call ends."""
        self.empty_queue()
        self.random_share = share
        self.noise = noise

    def precedes(self, first: int, second: int) -> bool:
        if self.ranked and self.ranks.data[first] != self.ranks.data[second]:
            return self.ranks.data[first] > self.ranks.data[second]
        return self.activities.data[first] > self.activities.data[second]

    def rise(self, variable: int) -> None:
        heap = self.heap.data
        slots = self.slots.data
        slot = slots[variable]
        while slot > 0:
            parent = heap[(slot - 1) >> 1]
            if not self.precedes(variable, parent):
                break
            heap[slot] = parent
            slots[parent] = slot
            slot = (slot - 1) >> 1
        heap[slot] = variable
        slots[variable] = slot

    def sink(self, variable: int) -> None:
        heap = self.heap.data
        slots = self.slots.data
        size = self.heap.size
        slot = slots[variable]
        while 2 * slot + 1 < size:
            child = 2 * slot + 1
            if child + 1 < size:
                child += self.precedes(heap[child + 1], heap[child])
            if not self.precedes(heap[child], variable):
                break
            heap[slot] = heap[child]
            slots[heap[slot]] = slot
            slot = child
        heap[slot] = variable
        slots[variable] = slot

    def insert(self, variable: int) -> None:
        self.slots.data[variable] = self.heap.size
        self.heap.size += 1
        self.rise(variable)

    def exclude(self, variable: int) -> None:
        """Never offer a variable that is always assumed."""
        slot = self.slots.data[variable]
        self.heap.size -= 1
        last = self.heap.data[self.heap.size]
        self.slots.data[last] = slot
        self.slots.data[variable] = EXCLUDED
        self.reposition(last)

    def reposition(self, variable: int) -> None:
        if self.slots.data[variable] >= 0:
            self.rise(variable)
            self.sink(variable)
        elif self.slots.data[variable] <= QUEUED:
            self.insert(variable)

    def restore(self, start: int) -> None:
        """Take back the variables of the trail from `start` on, which are about to be freed."""
        literals = self.trail.literals.data
        for position in range(start, self.trail.literals.size):
            variable = literals[position] >> 1
            slot = self.slots.data[variable]
            if slot <= QUEUED:
                self.front = min(self.front, QUEUED - slot)
            elif slot == OUTSIDE:
                self.insert(variable)

    def empty_queue(self) -> None:
        for place in range(self.queue.size):
            if self.slots.data[self.queue.data[place]] == QUEUED - place:
                self.insert(self.queue.data[place])
        self.queue.size = self.front = 0

    def rebuild(self) -> None:
        """Follow activities that were written directly."""
        self.empty_queue()
        self.drop_assigned()

    def drop_assigned(self) -> None:
        """In linear time, where taking each from the top would cost a logarithm."""
        heap = self.heap.data
        size = 0
        for slot in range(self.heap.size):
            variable = heap[slot]
            self.slots.data[variable] = OUTSIDE
            if self.trail.values.data[2 * variable] == 0:
                heap[size] = variable
                self.slots.data[variable] = size
                size += 1
        self.heap.size = size
        for slot in range(size // 2 - 1, -1, -1):
            self.sink(heap[slot])
        self.is_crowded = False

    def best(self) -> int:
        """The first free variable, or NO_LITERAL."""
        if self.is_crowded:
            self.drop_assigned()
        top = self.best_in_heap()
        while self.front < self.queue.size:
            variable = self.queue.data[self.front]
            if self.slots.data[variable] == QUEUED - self.front:
                if top != NO_LITERAL and self.precedes(top, variable):
                    break
                if self.trail.values.data[2 * variable] == 0:
                    return variable
            self.front += 1
        return top

    def best_in_heap(self) -> int:
        heap = self.heap.data
        while self.heap.size:
            top = heap[0]
            if self.trail.values.data[2 * top] == 0:
                return top
            self.set_aside(top)
            self.heap.size -= 1
            if self.heap.size:
                last = heap[self.heap.size]
                self.slots.data[last] = 0
                self.sink(last)
        return NO_LITERAL

    def set_aside(self, variable: int) -> None:
        """Random choices and ranks know only the heap."""
        place = self.queue.size
        activity = self.activities.data[variable]
        self.slots.data[variable] = OUTSIDE
        if place == 0 or activity <= self.last_activity:
            if place < self.slots.size and not self.ranked and self.random_share == 0:
                self.queue.data[place] = variable
                self.queue.size = place + 1
                self.slots.data[variable] = QUEUED - place
                self.last_activity = activity

    def pick(self) -> int:
        """The best free variable, or now and then any free one of its rank."""
        best = self.best()
        if self.random_share > 0:
            self.noise = next_noise(self.noise)
            if self.noise / 2147483648.0 < self.random_share:
                self.noise = next_noise(self.noise)
                slot = (self.noise * self.heap.size) >> 31
                while slot:  # the top of the heap is `best`, so this ends well
                    variable = self.heap.data[slot]
                    if self.trail.values.data[2 * variable] == 0:
                        if not self.ranked or self.ranks.data[variable] == self.ranks.data[best]:
                            return variable
                    slot = (slot - 1) >> 1
        return best

    def bump(self, variable: int) -> None:
        if self.scaled:
            self.activities.data[variable] += self.increment * self.factors.data[variable]
            self.reposition(variable)
        else:
            self.activities.data[variable] += self.increment
            if self.slots.data[variable] > 0:
                self.rise(variable)
            elif self.slots.data[variable] <= QUEUED:
                self.insert(variable)

    def bump_all(self, literals: IntVec) -> None:
        """Reward the variables of one conflict, and let later conflicts count for more."""
        for index in range(literals.size):
            self.bump(literals.data[index] >> 1)
        self.increment /= self.decay
        if self.increment > LARGEST_INCREMENT:
            self.rescale()

    def rescale(self) -> None:
        for variable in range(self.activities.size):
            self.activities.data[variable] *= 1 / LARGEST_INCREMENT
        self.increment *= 1 / LARGEST_INCREMENT
        self.last_activity *= 1 / LARGEST_INCREMENT

    def forget(self) -> None:
        """Back to the seeds, blurred, so that the search leaves a part in which it is stuck."""
        for variable in range(self.activities.size):
            self.noise = next_noise(self.noise)
            blur = 0.5 + self.noise / 2147483648.0
            self.activities.data[variable] = self.seeds.data[variable] * blur * self.increment
        self.rebuild()

    def set_activity(self, variable: int, activity: float) -> None:
        """`activity` counts in bumps of the next conflict."""
        self.seeds.data[variable] = activity
        self.activities.data[variable] = activity * self.increment
        self.reposition(variable)

    def set_factor(self, variable: int, factor: float) -> None:
        """Multiply the variable's future bumps."""
        self.scaled = True
        self.factors.grow(self.slots.size, 1.0)
        self.factors.data[variable] = factor

    def set_rank(self, variable: int, rank: int) -> None:
        """Variables of a higher rank come first, whatever their activity."""
        self.empty_queue()
        self.ranked = True
        self.ranks.grow(self.slots.size, 0)
        self.ranks.data[variable] = rank
        self.reposition(variable)
