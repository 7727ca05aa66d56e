/* Drivers for hwasp in C. Fill in a `hwasp_driver`, and export it with HWASP_EXPORT(name).
 *
 * A literal is a non-zero int, and its complement is -lit. What these functions return stays valid
 * for the whole run; a list that a method receives stays valid until the method returns. A function
 * that is given an unknown literal or predicate does not return: the run ends with a message.
 * Atoms can be looked up from on_atoms on, by a driver that has this method or calls hwasp_need.
 *
 *     static const hwasp_atoms *buy;
 *     static void on_atoms(hwasp_solver *h) { buy = hwasp_lookup(h, "buy/1"); }
 *     static void get_choice(hwasp_solver *h) {
 *         int lit = hwasp_first_free(h, buy->literals, buy->size);
 *         if (lit) hwasp_choose(h, lit);
 *     }
 *     static const hwasp_driver greedy = {.on_atoms = on_atoms, .get_choice = get_choice};
 *     HWASP_EXPORT(greedy)
 *
 * The solver calls a driver with no Python in between, and shares its memory, so a wild write can
 * corrupt the search. Under hwasp.solve, printf goes to the calling process's standard output.
 * Source is compiled again when it, the compiler's variables or a header in quotes have changed.
 * A library records HWASP_VERSION, and hwasp asks for a rebuild if that is not its own.
 */
#ifndef HWASP_H
#define HWASP_H

#define HWASP_VERSION 3

typedef struct hwasp_solver hwasp_solver;

typedef struct {
    const int *items;
    int size;
} hwasp_list;

typedef struct {
    const char *text; /* as gringo prints it, numbers included */
    long long number;
    int is_number;
} hwasp_term;

/* The atoms of one predicate, in gringo's order. Read their arguments with hwasp_argument. */
typedef struct {
    const int *literals;
    int size, arity;
    const int *term_indices;
    const hwasp_term *terms;
} hwasp_atoms;

/* One number for each priority, the highest first. */
typedef struct {
    const long long *items;
    int size;
} hwasp_numbers;

/* One priority of the objective. */
typedef struct {
    long long priority;
    const int *literals;
    const long long *weights;
    int size;
} hwasp_weights;

/* Every member is optional, and the solver pays only for those that are set. */
typedef struct {
    void *(*create)(hwasp_solver *); /* reads the parameters; its result is hwasp_state() */
    void (*destroy)(void *state);
    void (*on_atoms)(hwasp_solver *);
    void (*get_atoms_to_be_frozen)(hwasp_solver *); /* answers with hwasp_list_literal */
    void (*get_watched_literals)(hwasp_solver *);   /* likewise */
    void (*on_search)(hwasp_solver *);
    void (*get_choice)(hwasp_solver *);
    void (*check_answer)(hwasp_solver *);
    void (*on_restart)(hwasp_solver *);
    void (*on_answer)(hwasp_solver *);
    void (*on_inco_choice)(hwasp_solver *, int lit);
    void (*on_conflict)(hwasp_solver *, int lit);
    void (*on_lit_in_conflict)(hwasp_solver *, int lit);
    void (*on_unroll_lit)(hwasp_solver *, int lit);
    void (*on_learn_clause)(hwasp_solver *, hwasp_list clause);
    void (*on_deletion)(hwasp_solver *, hwasp_list clause);
    void (*get_inferences)(hwasp_solver *, hwasp_list changes);
    void (*on_unroll_watched)(hwasp_solver *, hwasp_list literals);
    void (*get_neighbourhood)(hwasp_solver *); /* here the assignment is the best answer */
    void (*on_neighbourhood)(hwasp_solver *, int improved, int exhausted);
    void (*get_statistics)(hwasp_solver *); /* at the end; answers with hwasp_add_figure */
} hwasp_driver;

#include "hwasp_runtime.h"

#define HWASP_EXPORT(driver)                                              \
    HWASP__PUBLIC int hwasp_version(void) { return HWASP_VERSION; }       \
    HWASP__PUBLIC void hwasp_trap(char *memory, int size) {               \
        hwasp__trap(memory, size);                                        \
    }                                                                     \
    HWASP__PUBLIC int hwasp_call(long long *frame, int method, int lit) { \
        return hwasp__call(&(driver), frame, method, lit);                \
    }

static inline void *hwasp_state(hwasp_solver *h) { return h->state; }

/* Ends the run with this message and exit code 70. */
static inline void hwasp_fail(hwasp_solver *h, const char *message) {
    hwasp__ask(h, HWASP__FAIL, message, 0);
}

/* ---- For `create`. A --param that it does not read is an error. ---- */

static inline void hwasp_need(hwasp_solver *h, const char *predicate) {
    hwasp__ask(h, HWASP__NEED, predicate, 0);
}
static inline void hwasp_pause_restarts(hwasp_solver *h) { hwasp__ask(h, HWASP__PAUSE, "", 0); }

/* The value of --seed. rand() is seeded by it already. */
static inline unsigned hwasp_seed(hwasp_solver *h) {
    return *(const unsigned *)hwasp__ask(h, HWASP__SEED, "", 0);
}

static inline const char *hwasp_param(hwasp_solver *h, const char *key, const char *otherwise) {
    hwasp__ask(h, HWASP__NOTE, otherwise, 0);
    const void *value = hwasp__ask(h, HWASP__TEXT_PARAM, key, 0);
    return value ? (const char *)value : otherwise;
}
static inline long long hwasp_param_int(hwasp_solver *h, const char *key, long long otherwise) {
    hwasp__note(h, (double)otherwise);
    const void *value = hwasp__ask(h, HWASP__INT_PARAM, key, 0);
    return value ? *(const long long *)value : otherwise;
}
static inline double hwasp_param_real(hwasp_solver *h, const char *key, double otherwise) {
    hwasp__note(h, (double)otherwise);
    const void *value = hwasp__ask(h, HWASP__REAL_PARAM, key, 0);
    return value ? *(const double *)value : otherwise;
}
static inline int hwasp_param_bool(hwasp_solver *h, const char *key, int otherwise) {
    hwasp__note(h, (double)otherwise);
    const void *value = hwasp__ask(h, HWASP__BOOL_PARAM, key, 0);
    return value ? *(const int *)value : otherwise;
}

/* ---- Atoms and the formula. These are slow: keep what they return. ---- */

static inline int hwasp_has(hwasp_solver *h, const char *predicate) {
    return hwasp__ask(h, HWASP__HAS, predicate, 0) != 0;
}
/* Looking a predicate up before the search freezes its atoms. */
static inline const hwasp_atoms *hwasp_lookup(hwasp_solver *h, const char *predicate) {
    return (const hwasp_atoms *)hwasp__ask(h, HWASP__LOOKUP, predicate, 0);
}
static inline hwasp_term hwasp_argument(const hwasp_atoms *atoms, int atom, int place) {
    return atoms->terms[atoms->term_indices[(long long)atom * atoms->arity + place]];
}
/* The predicates count from 0, and NULL follows the last. */
static inline const char *hwasp_predicate(hwasp_solver *h, int index) {
    return (const char *)hwasp__ask(h, HWASP__PREDICATE, "", index);
}
/* NULL for a variable of the solver's own. */
static inline const char *hwasp_name(hwasp_solver *h, int lit) {
    return (const char *)hwasp__ask(h, HWASP__NAME, "", lit);
}
/* The ranks count from 0 for the highest priority, and NULL follows the last. */
static inline const hwasp_weights *hwasp_objective(hwasp_solver *h, int rank) {
    return (const hwasp_weights *)hwasp__ask(h, HWASP__OBJECTIVE, "", rank);
}
static inline hwasp_list hwasp_variables(hwasp_solver *h) {
    return *(const hwasp_list *)hwasp__ask(h, HWASP__VARIABLES, "", 0);
}
/* Each clause is followed by a 0. */
static inline hwasp_list hwasp_clauses(hwasp_solver *h) {
    return *(const hwasp_list *)hwasp__ask(h, HWASP__CLAUSES, "", 0);
}

/* ---- The assignment. These read the solver's memory directly. ---- */

static inline int hwasp_is_true(hwasp_solver *h, int lit) { return hwasp__value(h, lit) > 0; }
static inline int hwasp_is_false(hwasp_solver *h, int lit) { return hwasp__value(h, lit) < 0; }
static inline int hwasp_is_free(hwasp_solver *h, int lit) { return hwasp__value(h, lit) == 0; }
static inline int hwasp_level(hwasp_solver *h) { return hwasp__level(h, h->frame[HWASP__LEVEL]); }
static inline long long hwasp_conflicts(hwasp_solver *h) { return h->frame[HWASP__CONFLICTS]; }
static inline long long hwasp_backjumps(hwasp_solver *h) { return h->frame[HWASP__BACKJUMPS]; }

/* -1 while the literal is free. */
static inline int hwasp_level_of(hwasp_solver *h, int lit) {
    if (hwasp_is_free(h, lit)) return -1;
    return hwasp__level(h, HWASP__AT(h, const int, HWASP__LEVELS)[hwasp__inward(h, lit) >> 1]);
}
/* Both give 0 if there is none. */
static inline int hwasp_first_true(hwasp_solver *h, const int *literals, int size) {
    return hwasp__first(h, literals, size, 1);
}
static inline int hwasp_first_free(hwasp_solver *h, const int *literals, int size) {
    return hwasp__first(h, literals, size, 0);
}

/* ---- The default heuristic. Each call asks the solver, and takes some microseconds. ---- */

/* The free literal that it would decide first, of equals the earliest, or 0 if none is free. */
static inline int hwasp_best_free(hwasp_solver *h, const int *literals, int size) {
    return hwasp__query(h, HWASP__BEST_FREE, literals, size);
}
/* Whether it would make the literal true. */
static inline int hwasp_default_sign(hwasp_solver *h, int lit) {
    return hwasp__query(h, HWASP__DEFAULT_SIGN, &lit, 1);
}

/* ---- Integers. Each call asks the solver, and takes some microseconds. ---- */

/* As hwasp_lookup, with variables in the place of the literals. */
static inline const hwasp_atoms *hwasp_integers(hwasp_solver *h, const char *name_and_arity) {
    return (const hwasp_atoms *)hwasp__ask(h, HWASP__INTEGERS, name_and_arity, 0);
}
/* The bounds of a variable. In an answer, both are its value. */
static inline long long hwasp_lowest(hwasp_solver *h, int variable) {
    return *(const long long *)hwasp__ask(h, HWASP__LOWEST, "", variable);
}
static inline long long hwasp_highest(hwasp_solver *h, int variable) {
    return *(const long long *)hwasp__ask(h, HWASP__HIGHEST, "", variable);
}
/* Literals for responses. The assignment cannot be asked about them. */
static inline int hwasp_at_least(hwasp_solver *h, int variable, long long value) {
    hwasp__note(h, (double)value);
    return (int)*(const long long *)hwasp__ask(h, HWASP__AT_LEAST, "", variable);
}
static inline int hwasp_at_most(hwasp_solver *h, int variable, long long value) {
    return -hwasp_at_least(h, variable, value < INT64_MAX ? value + 1 : value);
}

/* ---- Costs. These ask the solver too, and each result lasts until the next of its kind. ---- */

/* What is paid so far. */
static inline hwasp_numbers hwasp_costs(hwasp_solver *h) {
    return *(const hwasp_numbers *)hwasp__ask(h, HWASP__COSTS, "", 0);
}
/* The costs of the best answer; empty while there is none. */
static inline hwasp_numbers hwasp_upper_bound(hwasp_solver *h) {
    return *(const hwasp_numbers *)hwasp__ask(h, HWASP__UPPER_BOUND, "", 0);
}
static inline hwasp_numbers hwasp_lower_bound(hwasp_solver *h) {
    return *(const hwasp_numbers *)hwasp__ask(h, HWASP__LOWER_BOUND, "", 0);
}
/* The literal's value in the latest linear relaxation, from 0 to 1, or -1 if it has none. */
static inline double hwasp_relaxed(hwasp_solver *h, int lit) {
    return *(const double *)hwasp__ask(h, HWASP__RELAXED, "", lit);
}

/* ---- Responses. With none, get_choice leaves one choice to the default heuristic. ---- */

static inline void hwasp_list_literal(hwasp_solver *h, int lit) {
    hwasp__emit(h, HWASP__LISTED, lit, 0);
}
/* Several calls of these two make one plan. */
static inline void hwasp_choose(hwasp_solver *h, int lit) { hwasp__emit(h, HWASP__CHOICE, lit, 0); }
static inline void hwasp_choose_any_sign(hwasp_solver *h, int lit) {
    hwasp__emit(h, HWASP__ANY_SIGN, lit, 0);
}
/* 0 restarts. */
static inline void hwasp_unroll(hwasp_solver *h, int lit) { hwasp__emit(h, HWASP__UNROLL, lit, 0); }

static inline void hwasp_fall_back(hwasp_solver *h, long long choices) {
    hwasp__emit(h, HWASP__FALLBACK, 0, (double)choices);
}
/* These three go with hwasp_fall_back. */
static inline void hwasp_set_activity(hwasp_solver *h, int lit, double activity) {
    hwasp__emit(h, HWASP__ACTIVITY, lit, activity);
}
static inline void hwasp_set_factor(hwasp_solver *h, int lit, double factor) {
    hwasp__emit(h, HWASP__FACTOR, lit, factor);
}
static inline void hwasp_set_sign(hwasp_solver *h, int lit, int truth) {
    hwasp__emit(h, HWASP__SIGN, lit, truth != 0);
}

static inline void hwasp_add_clause(hwasp_solver *h, const int *literals, int size) {
    hwasp__emit_list(h, HWASP__FIRM_CLAUSE, 0, literals, size);
}
static inline void hwasp_add_tentative_clause(hwasp_solver *h, const int *literals, int size) {
    hwasp__emit_list(h, HWASP__TENTATIVE_CLAUSE, 0, literals, size);
}
/* For get_inferences and check_answer: the literals of `reason` are true, and imply `lit`. */
static inline void hwasp_infer(hwasp_solver *h, int lit, const int *reason, int size) {
    hwasp__emit_list(h, HWASP__INFERENCE, lit, reason, size);
}
/* For get_neighbourhood. -1 conflicts leave the limit to the solver. */
static inline void hwasp_keep(hwasp_solver *h, const int *literals, int size, int conflicts) {
    hwasp__emit_list(h, HWASP__KEEP, conflicts, literals, size);
}
/* With hwasp_keep: the kind of neighbourhood, which then competes for rounds with the others. */
static inline void hwasp_name_kind(hwasp_solver *h, const char *name) {
    hwasp__ask(h, HWASP__KIND, name, 0);
}
/* For get_statistics. */
static inline void hwasp_add_figure(hwasp_solver *h, const char *name, double value) {
    hwasp__note(h, value);
    hwasp__ask(h, HWASP__FIGURE, name, 0);
}

#endif
