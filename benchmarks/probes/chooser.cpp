// As chooser.py.

#include <chrono>
#include <cstdio>

#include <hwasp.hpp>

static double now() {
    auto since = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(since).count();
}

class Chooser : public hwasp::Driver {
    hwasp::Literals literals;
    double start = 0, unrolled = 0;

public:
    void on_atoms() override {
        for (auto atom : atoms("p/1")) literals.push_back(atom.lit);
        literals.erase(literals.begin());
    }

    void get_choice() override {
        if (!start) start = now();
        if (!literals.empty()) {
            choose(literals.back());
            literals.pop_back();
        } else if (!unrolled) {
            unrolled = now();
            unroll();
        } else {
            std::fprintf(stderr, "seconds %.9f %.9f\n", unrolled - start, now() - unrolled);
            add_clause({});
        }
    }

    void on_unroll_lit(int) override {}
};

HWASP_DRIVER(Chooser)
