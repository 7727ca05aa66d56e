// See rounds.py. The members of hwasp.hpp call those of hwasp.h, so this covers C too.

#include <algorithm>
#include <fstream>

#include <hwasp.hpp>

class Rounds : public hwasp::OptimisingDriver {
    std::ofstream log{param("log", "")};
    int round = 0;
    hwasp::Literals x;

    void log_numbers(const char *title, const Costs &numbers) {
        log << title;
        for (auto number : numbers) log << " " << number;
    }
    void log_costs(const char *event) {
        log_numbers(event, costs());
        log_numbers(" upper", upper_bound());
        log_numbers(" lower", lower_bound());
        log << "\n";
    }

public:
    void on_atoms() override {
        x.resize(atoms("x/1").size());
        for (auto atom : atoms("x/1")) x[atom[0].number - 1] = atom.lit;
        for (auto [priority, terms] : objective()) {
            std::sort(terms.begin(), terms.end());
            for (auto [lit, weight] : terms)
                log << "weight " << priority << " " << name(lit) << " " << weight << "\n";
        }
    }

    void get_choice() override {
        log_costs("choice");
        if (int lit = first_free(x)) choose(lit);
    }
    void on_answer() override { log_costs("answer"); }

    void get_neighbourhood() override {
        round++;
        log_costs("best");
        log << "values ";
        for (int lit : x) log << is_true(lit);
        log << " " << level() << " " << level_of(x[0]) << " " << first_free(x) << "\n";
        if (round % 4 == 0) return;
        hwasp::Literals kept;
        for (size_t index = 0; index < x.size(); index++)
            if ((index + 1) % (round + 1)) kept.push_back(is_false(x[index]) ? -x[index] : x[index]);
        round % 3 ? keep(kept) : keep(kept, 0);
    }

    void on_neighbourhood(bool improved, bool exhausted) override {
        log << "outcome " << improved << " " << exhausted << "\n";
    }
};

HWASP_DRIVER(Rounds)
