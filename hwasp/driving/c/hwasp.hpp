// Drivers for hwasp in C++17: extend hwasp::Driver, and export the class with HWASP_DRIVER(Name).
// Each member stands for the function of hwasp.h with the same name, and `atoms` for hwasp_lookup.
// To see costs and draw neighbourhoods, extend hwasp::OptimisingDriver instead, and to see
// integers too, hwasp::IntegerDriver.
//
// The methods must be public. Call `need`, `pause_restarts` and `param` in the constructor. Return
// the literals to freeze or watch as hwasp::Literals, and throw to fail. In place of a generator,
// keep a position in members and reset it when `backjumps()` has changed, as pred.cpp does.
#ifndef HWASP_HPP
#define HWASP_HPP

#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "hwasp.h"

inline const int *begin(hwasp_list list) { return list.items; }
inline const int *end(hwasp_list list) { return list.items + list.size; }

namespace hwasp {

using List = hwasp_list;
using Literals = std::vector<int>;
using Term = hwasp_term;

struct Atom {
    int lit;
    const hwasp_atoms *predicate;
    int index;
    Term operator[](int place) const { return hwasp_argument(predicate, index, place); }
};

struct Integer {
    int variable;
    const hwasp_atoms *namesakes;
    int index;
    Term operator[](int place) const { return hwasp_argument(namesakes, index, place); }
};

namespace detail {
inline thread_local hwasp_solver *creating;
}

class Driver {
public:
    virtual ~Driver() = default;

    // The solver pays only for the methods that are overridden. They must be public.
    virtual void on_atoms() {}
    virtual Literals get_atoms_to_be_frozen() { return {}; }
    virtual Literals get_watched_literals() { return {}; }
    virtual void on_search() {}
    virtual void get_choice() {}
    virtual void check_answer() {}
    virtual void on_restart() {}
    virtual void on_answer() {}
    virtual void on_inco_choice(int) {}
    virtual void on_conflict(int) {}
    virtual void on_lit_in_conflict(int) {}
    virtual void on_unroll_lit(int) {}
    virtual void on_learn_clause(List) {}
    virtual void on_deletion(List) {}
    virtual void get_inferences(List) {}
    virtual void on_unroll_watched(List) {}
    virtual void get_statistics() {}  // answers with add_figure

protected:
    hwasp_solver *const solver = detail::creating;

    // For the constructor and the members' initialisers.
    void need(const std::string &predicate) { hwasp_need(solver, predicate.c_str()); }
    void pause_restarts() { hwasp_pause_restarts(solver); }
    unsigned search_seed() const { return hwasp_seed(solver); }
    std::string param(const char *key, const char *otherwise) {
        return hwasp_param(solver, key, otherwise);
    }
    template <class T> T param(const char *key, T otherwise) {
        if constexpr (std::is_same_v<T, bool>) return hwasp_param_bool(solver, key, otherwise);
        else if constexpr (std::is_integral_v<T>) return T(hwasp_param_int(solver, key, otherwise));
        else return T(hwasp_param_real(solver, key, otherwise));
    }

    bool has(const std::string &predicate) const { return hwasp_has(solver, predicate.c_str()); }
    std::vector<Atom> atoms(const std::string &predicate) const {
        const hwasp_atoms *table = hwasp_lookup(solver, predicate.c_str());
        std::vector<Atom> found;
        for (int index = 0; index < table->size; index++)
            found.push_back({table->literals[index], table, index});
        return found;
    }
    // Empty for a variable of the solver's own.
    std::string name(int lit) const {
        const char *text = hwasp_name(solver, lit);
        return text ? text : "";
    }
    List variables() const { return hwasp_variables(solver); }
    std::vector<Literals> clauses() const {
        std::vector<Literals> found(1);
        for (int lit : hwasp_clauses(solver)) {
            if (lit) found.back().push_back(lit);
            else found.emplace_back();
        }
        found.pop_back();
        return found;
    }

    bool is_true(int lit) const { return hwasp_is_true(solver, lit); }
    bool is_false(int lit) const { return hwasp_is_false(solver, lit); }
    bool is_free(int lit) const { return hwasp_is_free(solver, lit); }
    int level() const { return hwasp_level(solver); }
    int level_of(int lit) const { return hwasp_level_of(solver, lit); }
    long long conflicts() const { return hwasp_conflicts(solver); }
    long long backjumps() const { return hwasp_backjumps(solver); }
    int first_true(const Literals &of) const { return hwasp_first_true(solver, of.data(), count(of)); }
    int first_free(const Literals &of) const { return hwasp_first_free(solver, of.data(), count(of)); }
    int best_free(const Literals &of) const { return hwasp_best_free(solver, of.data(), count(of)); }
    bool default_sign(int lit) const { return hwasp_default_sign(solver, lit); }
    double relaxed(int lit) const { return hwasp_relaxed(solver, lit); }  // -1 if it has no value

    void choose(int lit) { hwasp_choose(solver, lit); }
    void choose_any_sign(int lit) { hwasp_choose_any_sign(solver, lit); }
    void unroll(int lit = 0) { hwasp_unroll(solver, lit); }
    void fall_back(long long choices = 0) { hwasp_fall_back(solver, choices); }
    void set_activity(int lit, double activity) { hwasp_set_activity(solver, lit, activity); }
    void set_factor(int lit, double factor) { hwasp_set_factor(solver, lit, factor); }
    void set_sign(int lit, bool truth) { hwasp_set_sign(solver, lit, truth); }
    void add_clause(const Literals &clause) { hwasp_add_clause(solver, clause.data(), count(clause)); }
    void add_tentative_clause(const Literals &clause) {
        hwasp_add_tentative_clause(solver, clause.data(), count(clause));
    }
    void infer(int lit, const Literals &reason) {
        hwasp_infer(solver, lit, reason.data(), count(reason));
    }
    void add_figure(const std::string &name, double value) {
        hwasp_add_figure(solver, name.c_str(), value);
    }

private:
    static int count(const Literals &literals) { return static_cast<int>(literals.size()); }
};

// A class of its own, since these members would hide a driver's globals and std::upper_bound.
class OptimisingDriver : public Driver {
public:
    using Costs = std::vector<long long>;  // the highest priority first
    struct Weights {
        long long priority;
        std::vector<std::pair<int, long long>> terms;  // each literal with its weight
    };

    virtual void get_neighbourhood() {}  // here the assignment is the best answer
    virtual void on_neighbourhood(bool /* improved */, bool /* exhausted */) {}

protected:
    std::vector<Weights> objective() const {
        std::vector<Weights> found;
        while (const hwasp_weights *rank = hwasp_objective(solver, static_cast<int>(found.size()))) {
            found.push_back({rank->priority, {}});
            for (int index = 0; index < rank->size; index++)
                found.back().terms.emplace_back(rank->literals[index], rank->weights[index]);
        }
        return found;
    }
    Costs costs() const { return copied(hwasp_costs(solver)); }
    Costs upper_bound() const { return copied(hwasp_upper_bound(solver)); }
    Costs lower_bound() const { return copied(hwasp_lower_bound(solver)); }

    void keep(const Literals &literals, int conflicts = -1, const std::string &kind = "") {
        if (!kind.empty()) hwasp_name_kind(solver, kind.c_str());
        hwasp_keep(solver, literals.data(), static_cast<int>(literals.size()), conflicts);
    }

private:
    static Costs copied(hwasp_numbers from) { return Costs(from.items, from.items + from.size); }
};

// Likewise a class of its own.
class IntegerDriver : public OptimisingDriver {
protected:
    std::vector<Integer> integers(const std::string &name_and_arity) const {
        const hwasp_atoms *table = hwasp_integers(solver, name_and_arity.c_str());
        std::vector<Integer> found;
        for (int index = 0; index < table->size; index++)
            found.push_back({table->literals[index], table, index});
        return found;
    }
    long long lowest(Integer x) const { return hwasp_lowest(solver, x.variable); }
    long long highest(Integer x) const { return hwasp_highest(solver, x.variable); }
    int at_least(Integer x, long long value) const { return hwasp_at_least(solver, x.variable, value); }
    int at_most(Integer x, long long value) const { return hwasp_at_most(solver, x.variable, value); }
};

namespace detail {

// An inherited method keeps the type of a member of Base, which tells it from an override.
#define HWASP__BIND(method, ...)                                                    \
    if constexpr (!std::is_same_v<decltype(&T::method), decltype(&Base::method)>)   \
        table.method = [](hwasp_solver *h, auto... arguments) {                     \
            auto call = [&] { return static_cast<T *>(h->state)->method(arguments...); }; \
            __VA_ARGS__;                                                            \
        };

template <class T> hwasp_driver describe() {
    using Base = Driver;
    hwasp_driver table{};
    table.create = [](hwasp_solver *h) -> void * {
        creating = h;
        return new T;
    };
    table.destroy = [](void *state) { delete static_cast<T *>(state); };
    HWASP__BIND(on_atoms, call())
    HWASP__BIND(get_atoms_to_be_frozen, for (int lit : call()) hwasp_list_literal(h, lit))
    HWASP__BIND(get_watched_literals, for (int lit : call()) hwasp_list_literal(h, lit))
    HWASP__BIND(on_search, call())
    HWASP__BIND(get_choice, call())
    HWASP__BIND(check_answer, call())
    HWASP__BIND(on_restart, call())
    HWASP__BIND(on_answer, call())
    HWASP__BIND(on_inco_choice, call())
    HWASP__BIND(on_conflict, call())
    HWASP__BIND(on_lit_in_conflict, call())
    HWASP__BIND(on_unroll_lit, call())
    HWASP__BIND(on_learn_clause, call())
    HWASP__BIND(on_deletion, call())
    HWASP__BIND(get_inferences, call())
    HWASP__BIND(on_unroll_watched, call())
    HWASP__BIND(get_statistics, call())
    if constexpr (std::is_base_of_v<OptimisingDriver, T>) {
        using Base = OptimisingDriver;
        HWASP__BIND(get_neighbourhood, call())
        HWASP__BIND(on_neighbourhood, call())
    }
    return table;
}

}  // namespace detail
}  // namespace hwasp

#define HWASP_DRIVER(Class)                                                     \
    static const hwasp_driver hwasp__table = hwasp::detail::describe<Class>(); \
    HWASP_EXPORT(hwasp__table)

#endif
