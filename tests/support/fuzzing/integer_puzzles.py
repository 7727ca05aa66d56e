"""Programs with integers that take hundreds of conflicts, and so put learnt clauses to the test."""

from itertools import combinations


def temporal(rng):
    """Tasks in windows, on machines, with further random alternatives."""
    count, lines = rng.randint(12, 14), []
    lengths = [rng.randint(5, 60) for _ in range(count)]
    horizon = int(sum(lengths) * rng.uniform(0.68, 0.85))
    for task, length in enumerate(lengths):
        lines.append(f"&diff{{0 - t({task})}} <= {-rng.randint(0, horizon // 5)}.")
        lines.append(f"&diff{{t({task}) - 0}} <= {horizon - length}.")
    for machine in range(4):
        for a, b in combinations(rng.sample(range(count), count // 2), 2):
            atom = f"o({machine},{a},{b})"
            lines.append(f"{{{atom}}}. &diff{{t({a}) - t({b})}} <= {-lengths[a]} :- {atom}.")
            lines.append(f"&diff{{t({b}) - t({a})}} <= {-lengths[b]} :- not {atom}.")
    for number in range(rng.randint(10, 25)):
        for _ in range(2):
            a, b = rng.sample(range(count), 2)
            lines.append(f"d({number}) :- &diff{{t({a}) - t({b})}} <= {rng.randint(-90, 10)}.")
        lines.append(f":- not d({number}).")
    return "\n".join(lines)


def arithmetic(rng):
    """Sums around a planted solution, so that few answers are left."""
    count, width = rng.randint(10, 12), rng.choice([5, 9, 14])
    planted = [rng.randint(0, width) for _ in range(count)]
    lines = [f"&dom{{0..{width}}} = x({index})." for index in range(count)]

    def comparison(relation, slack):
        terms = [(rng.choice([-7, -3, -1, 1, 1, 2, 5]), i) for i in rng.sample(range(count), 6)]
        terms = terms[: rng.randint(2, 6)]
        value = sum(times * planted[index] for times, index in terms) + slack
        return f"&sum{{{'; '.join(f'{t}*x({i})' for t, i in terms)}}} {relation} {value}"

    lines += [f"{comparison('=', 0)}." for _ in range(count // 2)]
    for number in range(2 * count):
        lines.append(f"d({number}) :- {comparison('<=', rng.randint(-3, 3))}.")
        lines.append(
            f"{comparison(rng.choice(['>=', '!=']), rng.randint(-9, 0))} :- not d({number})."
        )
    a, b, c = rng.sample(range(count), 3)
    lines.append(f"&nsum{{x({a})*x({b}); -1*x({c})}} <= {planted[a] * planted[b]}.")
    lines.append(f"&distinct{{x({a}); x({b})+1; x({c})-x({a})}}.")
    if rng.random() < 0.4:
        costs = "; ".join(f"{rng.randint(-9, 9)}*x({index})" for index in range(count))
        lines.append(f"&minimize{{{costs}}}.")
    return "\n".join(lines)
