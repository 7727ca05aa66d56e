/* Calls the functions of hwasp.h at random, from every method, now and then with rubbish. */
#include <hwasp.h>
#include <limits.h>
#include <math.h>

static unsigned long long state;
static long long rudeness, budget;
static hwasp_list variables;

static int below(int limit) {
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (int)((state >> 33) % limit);
}
static int rude(void) { return below(1000) < rudeness; }

static int literal(void) {
    static const int edges[] = {0, INT_MAX, INT_MIN, INT_MIN + 1, 1 << 30, -(1 << 30)};
    if (rude() || !variables.size) return below(2) ? edges[below(6)] : below(199) - 99;
    return variables.items[below(variables.size)] * (below(2) ? 1 : -1);
}

static void act(hwasp_solver *h, int kinds) {
    int list[4] = {literal(), literal(), literal(), literal()}, size = rude() ? -1 : below(5);
    const int *items = rude() ? NULL : list;
    double value = rude() ? NAN : below(9);
    switch (below(rude() ? 18 : kinds)) {
    case 0: hwasp_level_of(h, list[0]); break;
    case 1: hwasp_first_free(h, items, size); break;
    case 2: hwasp_name(h, list[0]); break;
    case 3: hwasp_predicate(h, list[0]); hwasp_costs(h); hwasp_upper_bound(h); break;
    case 4: case 5: hwasp_choose(h, list[0]); hwasp_choose_any_sign(h, list[1]); break;
    case 6: if (budget-- > 0) hwasp_unroll(h, below(2) * list[0]); break;
    case 7: hwasp_add_tentative_clause(h, items, size); break;
    case 8:
        hwasp_fall_back(h, rude() ? LLONG_MAX : below(9));
        hwasp_set_activity(h, list[0], value);
        hwasp_set_factor(h, list[1], value);
        hwasp_set_sign(h, list[2], list[3]);
        break;
    case 9: hwasp_add_clause(h, items, size); break;
    case 10: hwasp_infer(h, list[3], items, size); break;
    case 11: hwasp_list_literal(h, list[0]); break;
    case 12: hwasp_lookup(h, below(2) ? NULL : "\xff/1"); break;
    case 13: hwasp_clauses(h); break;
    case 14: hwasp_need(h, "p/1"); break;
    case 15: hwasp_keep(h, items, size, list[0]); break;
    case 16: hwasp_objective(h, list[0]); hwasp_lower_bound(h); break;
    default: hwasp_param_int(h, NULL, 0);
    }
}

static void *create(hwasp_solver *h) {
    state = hwasp_param_int(h, "seed", 0);
    rudeness = hwasp_param_int(h, "rudeness", 0);
    budget = 30;
    variables.size = 0;
    if (rude()) act(h, 16);
    return NULL;
}
static void early(hwasp_solver *h) { if (rude()) act(h, 16); }
static void start(hwasp_solver *h) { variables = hwasp_variables(h); }
static void hear(hwasp_solver *h) { if (variables.size) act(h, 4); }
static void respond(hwasp_solver *h) { if (variables.size) act(h, 9); }
static void hear_literal(hwasp_solver *h, int lit) { hwasp_is_true(h, lit); hear(h); }
static void hear_list(hwasp_solver *h, hwasp_list list) {
    hwasp_first_true(h, list.items, list.size);
    hear(h);
}
static void draw(hwasp_solver *h) {
    int kept[3] = {literal(), literal(), literal()};
    hear(h);
    if (variables.size && below(4)) hwasp_keep(h, kept, below(4), below(9) - 1);
}
static void hear_outcome(hwasp_solver *h, int improved, int exhausted) { hear(h); }

static const hwasp_driver unruly = {
    create, NULL, early, early, early, start, respond, hear, hear, hear,
    hear_literal, hear_literal, hear_literal, hear_literal,
    hear_list, hear_list, hear_list, hear_list, draw, hear_outcome};
HWASP_EXPORT(unruly)
