// See puppet.py.

#include <algorithm>
#include <map>

#include <hwasp.hpp>

using hwasp::Atom;
using hwasp::List;
using hwasp::Literals;

static bool is(hwasp::Term term, const char *text) { return std::string(term.text) == text; }

static bool holds(List literals, int lit) { return std::count(begin(literals), end(literals), lit); }

class Puppet : public hwasp::Driver {
    int request = param("first", 1);
    bool heard = false;
    std::map<long long, int> x;
    std::vector<Atom> steps, expected, offers, awaited, implications, forbidden;

    std::vector<Atom> rows(const char *predicate) {
        return has(predicate) ? atoms(predicate) : std::vector<Atom>();
    }
    int literal(hwasp::Term number, hwasp::Term sign = {"p", 0, 0}) {
        return is(sign, "n") ? -x[number.number] : x[number.number];
    }
    void hear(const char *event, List literals = {}) {
        for (auto row : awaited)
            heard |= is(row[0], event) && (!row[1].number || holds(literals, literal(row[1], row[2])));
    }

public:
    Puppet() { need("x/1"); }

    void on_atoms() override {
        for (auto atom : atoms("x/1")) x[atom[0].number] = atom.lit;
        steps = rows("step/5");
        std::sort(steps.begin(), steps.end(), [](Atom a, Atom b) { return a[1].number < b[1].number; });
        expected = rows("expect/3");
        offers = rows("offer/3");
        std::sort(offers.begin(), offers.end(), [](Atom a, Atom b) { return a[1].number < b[1].number; });
        awaited = rows("await/3");
        implications = rows("implies/2");
        forbidden = rows("forbid/2");
    }

    Literals get_atoms_to_be_frozen() override {
        Literals frozen;
        for (auto [number, lit] : x) frozen.push_back(lit);
        return frozen;
    }

    Literals get_watched_literals() override {
        Literals watched;
        for (auto row : implications) watched.push_back(literal(row[0]));
        return watched;
    }

    void on_search() override { hear("on_search"); }
    void on_restart() override { hear("on_restart"); }
    void on_answer() override { hear("on_answer"); }
    void on_inco_choice(int lit) override { hear("on_inco_choice", {&lit, 1}); }
    void on_conflict(int lit) override { hear("on_conflict", {&lit, 1}); }
    void on_lit_in_conflict(int lit) override { hear("on_lit_in_conflict", {&lit, 1}); }
    void on_unroll_lit(int lit) override { hear("on_unroll_lit", {&lit, 1}); }
    void on_learn_clause(List clause) override { hear("on_learn_clause", clause); }
    void on_deletion(List clause) override { hear("on_deletion", clause); }
    void on_unroll_watched(List literals) override { hear("on_unroll_watched", literals); }

    void get_inferences(List changes) override {
        for (auto row : implications)
            if (holds(changes, literal(row[0]))) infer(literal(row[1]), {literal(row[0])});
    }

    void check_answer() override {
        for (auto row : forbidden) {
            int first = literal(row[0]), second = literal(row[1]);
            if (is_true(first) && is_true(second)) add_clause({-first, -second});
        }
    }

    void get_choice() override {
        int now = request++;
        for (auto row : expected) {
            int lit = literal(row[1]);
            const char *value = is_true(lit) ? "true" : is_false(lit) ? "false" : "free";
            heard |= row[0].number == now && !is(row[2], value);
        }
        if (heard) return add_clause({});
        Literals offered;
        std::map<int, bool> any_sign;
        for (auto row : offers) {
            if (row[0].number != now) continue;
            offered.push_back(literal(row[1], row[2]));
            any_sign[offered.back()] = is(row[2], "f");
        }
        if (int best = best_free(offered))
            return choose(!any_sign[best] || default_sign(best) ? best : -best);
        Literals clause;
        bool firm = false, tentative = false;
        for (auto row : steps) {
            if (row[0].number != now) continue;
            auto kind = row[2], value = row[4];
            int lit = row[3].number ? literal(row[3], value) : 0;
            if (is(kind, "choose")) is(value, "f") ? choose_any_sign(lit) : choose(lit);
            else if (is(kind, "unroll")) unroll(lit);
            else if (is(kind, "fallback")) fall_back(value.number);
            else if (is(kind, "activity")) set_activity(lit, value.number);
            else if (is(kind, "factor")) set_factor(lit, value.number);
            else if (is(kind, "sign")) set_sign(lit, true);
            else {
                (is(kind, "clause") ? firm : tentative) = true;
                if (lit) clause.push_back(lit);
            }
        }
        if (firm) add_clause(clause);
        if (tentative) add_tentative_clause(clause);
    }
};

HWASP_DRIVER(Puppet)
