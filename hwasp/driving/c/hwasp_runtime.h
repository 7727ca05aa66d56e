/* The private half of hwasp.h.
 *
 * Any change in what the two sides share raises HWASP_VERSION, and VERSION in hosts/c/library.py.
 */
#if defined(__STRICT_ANSI__) && !defined(_XOPEN_SOURCE)
#define _XOPEN_SOURCE 700
#endif
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __cplusplus
#include <exception>
#define HWASP__PUBLIC extern "C" __attribute__((visibility("default")))
struct hwasp__failure {};
#else
#define HWASP__PUBLIC __attribute__((visibility("default")))
#endif

/* The slots of the frame, through which the solver and the driver share numbers and addresses. */
enum {
    HWASP__SERVICE, HWASP__SELF, HWASP__DEFINED, HWASP__FAILED, HWASP__ARGUMENTS,
    HWASP__ARGUMENT_COUNT, HWASP__TABLE, HWASP__TABLE_SIZE, HWASP__VALUES, HWASP__LEVELS,
    HWASP__LEVEL, HWASP__ASSUMPTIONS, HWASP__CONFLICTS, HWASP__BACKJUMPS, HWASP__OUTPUT,
    HWASP__OUTPUT_SIZE, HWASP__OUTPUT_CAPACITY
};
/* The slow services. */
enum {
    HWASP__FAIL, HWASP__BAD_LITERAL, HWASP__GROW, HWASP__NEED, HWASP__PAUSE, HWASP__TEXT_PARAM,
    HWASP__INT_PARAM, HWASP__REAL_PARAM, HWASP__BOOL_PARAM, HWASP__HAS, HWASP__LOOKUP,
    HWASP__PREDICATE, HWASP__NAME, HWASP__VARIABLES, HWASP__CLAUSES,
    HWASP__BEST_FREE, HWASP__DEFAULT_SIGN, HWASP__OBJECTIVE, HWASP__COSTS, HWASP__UPPER_BOUND,
    HWASP__LOWER_BOUND, HWASP__SEED, HWASP__NOTE, HWASP__NOTE_NUMBER, HWASP__KIND, HWASP__FIGURE,
    HWASP__INTEGERS, HWASP__LOWEST, HWASP__HIGHEST, HWASP__AT_LEAST, HWASP__RELAXED
};
/* The kinds of output record. */
enum {
    HWASP__CHOICE = 1, HWASP__ANY_SIGN, HWASP__UNROLL, HWASP__FALLBACK, HWASP__ACTIVITY,
    HWASP__FACTOR, HWASP__SIGN, HWASP__FIRM_CLAUSE, HWASP__TENTATIVE_CLAUSE, HWASP__INFERENCE,
    HWASP__LISTED, HWASP__KEEP
};
enum { HWASP__CREATE = -1, HWASP__DESTROY = -2, HWASP__STATISTICS = -3, HWASP__GAVE_UP = -1 };

struct hwasp_solver {
    void *state;
    long long *frame;
    sigjmp_buf escape;
};

#define HWASP__AT(h, type, slot) ((type *)(intptr_t)(h)->frame[slot])

static inline const void *hwasp__serve(hwasp_solver *h, int what, const char *text, int number) {
    typedef const void *(*service)(int, const char *, int);
    return ((service)(intptr_t)h->frame[HWASP__SERVICE])(what, text ? text : "", number);
}

static inline const void *hwasp__ask(hwasp_solver *h, int what, const char *text, int number) {
    const void *result = hwasp__serve(h, what, text, number);
    if (h->frame[HWASP__FAILED]) {
#ifdef __cplusplus
        throw hwasp__failure();
#else
        siglongjmp(h->escape, HWASP__GAVE_UP);
#endif
    }
    return result;
}

/* An argument of the next service. */
static inline void hwasp__note(hwasp_solver *h, double value) {
    *(double *)(intptr_t)hwasp__ask(h, HWASP__NOTE_NUMBER, "", 0) = value;
}

static inline int hwasp__inward(hwasp_solver *h, int lit) {
    long long atom = lit < 0 ? -(long long)lit : lit;
    int found = -1;
    if (atom < h->frame[HWASP__TABLE_SIZE]) found = HWASP__AT(h, const int, HWASP__TABLE)[atom];
    if (found < 0) hwasp__ask(h, HWASP__BAD_LITERAL, "", lit);
    return found ^ (lit < 0);
}

static inline int hwasp__value(hwasp_solver *h, int lit) {
    int inner = hwasp__inward(h, lit);
    return HWASP__AT(h, const signed char, HWASP__VALUES)[inner];
}

static inline int hwasp__level(hwasp_solver *h, long long level) {
    long long assumptions = h->frame[HWASP__ASSUMPTIONS];
    return level > assumptions ? (int)(level - assumptions) : 0;
}

static inline void hwasp__check_list(hwasp_solver *h, const int *literals, int size) {
    if (size < 0 || (size && !literals))
        hwasp__ask(h, HWASP__FAIL, "a list of literals is NULL or has a negative size", 0);
}

static inline int hwasp__first(hwasp_solver *h, const int *literals, int size, int value) {
    hwasp__check_list(h, literals, size);
    for (int index = 0; index < size; index++)
        if (hwasp__value(h, literals[index]) == value) return literals[index];
    return 0;
}

static inline void hwasp__push(hwasp_solver *h, double word) {
    if (h->frame[HWASP__OUTPUT_SIZE] == h->frame[HWASP__OUTPUT_CAPACITY])
        hwasp__ask(h, HWASP__GROW, "", 0);
    HWASP__AT(h, double, HWASP__OUTPUT)[h->frame[HWASP__OUTPUT_SIZE]++] = word;
}

static inline void hwasp__emit(hwasp_solver *h, int kind, int lit, double value) {
    hwasp__push(h, kind);
    hwasp__push(h, lit);
    hwasp__push(h, value);
}

static inline void hwasp__emit_list(hwasp_solver *h, int kind, int lit, const int *list, int size) {
    hwasp__check_list(h, list, size);
    hwasp__emit(h, kind, lit, size);
    for (int index = 0; index < size; index++) hwasp__push(h, list[index]);
}

/* The literals travel past the end of the output, and the answer comes back in their place. */
static inline int hwasp__query(hwasp_solver *h, int what, const int *literals, int size) {
    long long start = h->frame[HWASP__OUTPUT_SIZE];
    hwasp__check_list(h, literals, size);
    hwasp__push(h, 0);
    for (int index = 0; index < size; index++) hwasp__push(h, literals[index]);
    h->frame[HWASP__OUTPUT_SIZE] = start;
    hwasp__ask(h, what, "", size);
    return (int)HWASP__AT(h, double, HWASP__OUTPUT)[start];
}

/* ---- A driver that crashes or exits is reported as one that failed. ---- */

static inline hwasp_solver *volatile *hwasp__running(void) {
    static __thread hwasp_solver *volatile running;
    return &running;
}

/* The action that this library displaced. It may be that of another driver, which has crashed. */
static inline struct sigaction *hwasp__displaced(int number) {
    static struct sigaction actions[32];
    return &actions[number];
}

static inline void hwasp__on_signal(int number) {
    struct sigaction *old = hwasp__displaced(number);
    if (*hwasp__running()) siglongjmp((*hwasp__running())->escape, number);
    if (!(old->sa_flags & SA_SIGINFO) && old->sa_handler != SIG_DFL && old->sa_handler != SIG_IGN)
        old->sa_handler(number);
    signal(number, SIG_DFL);
    raise(number);
}

static inline void hwasp__on_exit(void) {
    if (!*hwasp__running()) return;
    fputs("*** ERROR: (hwasp): the driver called exit(); hwasp_fail ends a run\n", stderr);
    fflush(NULL);
    _exit(70);
}

/* With no memory, it puts the displaced actions back. The memory lasts as long as the thread, and
 * is the handler's stack, so that endless recursion can be reported too. */
static inline void hwasp__trap(char *memory, int size) {
    static const int numbers[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    struct sigaction action;
    stack_t stack;
    memset(&action, 0, sizeof action);
    action.sa_handler = hwasp__on_signal;
    action.sa_flags = SA_NODEFER | SA_ONSTACK;
    for (size_t index = 0; index < sizeof numbers / sizeof *numbers; index++) {
        struct sigaction *old = hwasp__displaced(numbers[index]);
        sigaction(numbers[index], memory ? &action : old, memory ? old : NULL);
    }
    sigaltstack(NULL, &stack);
    if (memory && stack.ss_flags & SS_DISABLE) {
        stack.ss_sp = memory;
        stack.ss_size = (size_t)size;
        stack.ss_flags = 0;
        sigaltstack(&stack, NULL);
    }
}

/* ---- From the solver's call to the driver's method. ---- */

static inline void hwasp__dispatch(const hwasp_driver *d, hwasp_solver *h, int method, int lit) {
    void (*plain[])(hwasp_solver *) = {
        d->on_atoms,   d->get_atoms_to_be_frozen, d->get_watched_literals, d->on_search,
        d->get_choice, d->check_answer,           d->on_restart,           d->on_answer};
    void (*of_literal[])(hwasp_solver *, int) = {
        d->on_inco_choice, d->on_conflict, d->on_lit_in_conflict, d->on_unroll_lit};
    void (*of_list[])(hwasp_solver *, hwasp_list) = {
        d->on_learn_clause, d->on_deletion, d->get_inferences, d->on_unroll_watched};
    if (method == 17) {
        d->on_neighbourhood(h, lit & 1, lit >> 1);
    } else if (method == 16) {
        d->get_neighbourhood(h);
    } else if (method >= 12) {
        hwasp_list list = {
            HWASP__AT(h, const int, HWASP__ARGUMENTS), (int)h->frame[HWASP__ARGUMENT_COUNT]};
        of_list[method - 12](h, list);
    } else if (method >= 8) {
        of_literal[method - 8](h, lit);
    } else if (method >= 0) {
        plain[method](h);
    } else if (method == HWASP__CREATE) {
        for (int code = 0; code < 16; code++)
            if (code < 8 ? !!plain[code] : code < 12 ? !!of_literal[code - 8] : !!of_list[code - 12])
                h->frame[HWASP__DEFINED] |= 1 << code;
        h->frame[HWASP__DEFINED] |= !!d->get_neighbourhood << 16 | !!d->on_neighbourhood << 17;
        srand(*(const unsigned *)hwasp__ask(h, HWASP__SEED, "", 0) + 1); /* 1 is C's own default */
        if (d->create) h->state = d->create(h);
    } else if (method == HWASP__STATISTICS) {
        if (d->get_statistics) d->get_statistics(h);
    } else if (d->destroy && !h->frame[HWASP__FAILED]) {
        d->destroy(h->state);
    }
}

static inline int hwasp__guard(const hwasp_driver *driver, hwasp_solver *h, int method, int lit) {
    switch (sigsetjmp(h->escape, 0)) {
    case 0: break;
    case SIGSEGV: return SIGSEGV;
    case SIGBUS: return SIGBUS;
    case SIGFPE: return SIGFPE;
    case SIGILL: return SIGILL;
    case SIGABRT: return SIGABRT;
    default: return 0;
    }
    *hwasp__running() = h;
#ifdef __cplusplus
    try {
        hwasp__dispatch(driver, h, method, lit);
    } catch (const std::exception &error) {
        hwasp__serve(h, HWASP__FAIL, error.what(), 0);
    } catch (...) {
        hwasp__serve(h, HWASP__FAIL, "an exception was thrown", 0);
    }
#else
    hwasp__dispatch(driver, h, method, lit);
#endif
    return 0;
}

/* Returns the signal with which the driver crashed, or 0. */
static inline int hwasp__call(const hwasp_driver *driver, long long *frame, int method, int lit) {
    hwasp_solver *h = (hwasp_solver *)(intptr_t)frame[HWASP__SELF];
    if (method == HWASP__CREATE) {
        if (!(h = (hwasp_solver *)calloc(1, sizeof *h))) return SIGABRT;
        h->frame = frame;
        frame[HWASP__SELF] = (intptr_t)h;
        atexit(hwasp__on_exit);
    }
    int crash = hwasp__guard(driver, h, method, lit);
    *hwasp__running() = NULL;
    if (method == HWASP__DESTROY) free(h);
    return crash;
}
