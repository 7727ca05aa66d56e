// PRED, for the Partner Units Problem: a neighbour's unit, then a new one, then any used one.
// It makes the same choices as pred.py, and takes the same parameters.

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>
#include <tuple>

#include <hwasp.hpp>

using hwasp::Literals;
using Name = std::tuple<bool, long long, std::string>;  // sorts numbers first, then text

static Name name_of(hwasp::Term term) { return {!term.is_number, term.number, term.text}; }

struct Unit {
    Literals contents;
    bool used = false;
};

// A zone or a sensor.
struct Element {
    std::string name;
    bool untried = false;  // a zone that has not been the start yet
    size_t depth = 0;      // that the search has reached from it
    std::vector<Element *> linked;
    Literals options;                 // one for each unit that can take it
    std::map<Unit *, int> option_on;  // the same, by unit
    Unit *unit = nullptr;             // once it is placed
};

class Pred : public hwasp::Driver {
    std::string start = param("start", "");
    long long patience = param("patience", 200LL);
    bool firm = param("firm", false);

    std::map<Name, Element> zones, sensors;
    std::map<Name, Unit> units;
    std::map<int, Unit *> unit_of;
    std::vector<Element *> roots, order;
    std::vector<Unit *> used;  // the oldest first
    size_t placed = 0, deepest = 0;
    std::vector<Element *> starts;
    long long stalled = 0, fresh_starts = 0, seen_backjumps = -1;

public:
    Pred() {
        for (auto predicate : {"zone2sensor/2", "unit2zone/2", "unit2sensor/2"}) need(predicate);
        pause_restarts();
    }

    void on_atoms() override {
        std::set<std::pair<Name, Name>> links;
        for (auto atom : atoms("zone2sensor/2")) links.emplace(name_of(atom[0]), name_of(atom[1]));
        for (auto &[zone_name, sensor_name] : links) {
            Element &zone = zones[zone_name], &sensor = sensors[sensor_name];
            zone.linked.push_back(&sensor);
            sensor.linked.push_back(&zone);
        }
        for (auto &[name, zone] : zones) {
            zone.name = std::get<std::string>(name);
            zone.untried = true;
            roots.push_back(&zone);
        }
        read_options("unit2zone/2", zones);
        read_options("unit2sensor/2", sensors);
        auto first = std::find_if(roots.begin(), roots.end(), [&](Element *zone) {
            return start.empty() || zone->name == start;
        });
        if (first != roots.end()) start_from(*first);
        else if (!start.empty())
            throw std::invalid_argument("start=" + start + " is not a zone of this instance");
    }

    void on_conflict(int) override { stalled++; }

    void get_choice() override {
        if (seen_backjumps != backjumps()) {
            seen_backjumps = backjumps();
            forget_placements();
            if (is_stalled()) return change_start();
        }
        for (; placed < order.size(); placed++) {
            Element &element = *order[placed];
            int lit = first_true(element.options);
            if (!lit) return place(element);
            element.unit = unit_of[lit];
            if (!element.unit->used) used.push_back(element.unit);
            element.unit->used = true;
        }
    }

private:
    void read_options(const char *predicate, std::map<Name, Element> &elements) {
        for (auto atom : atoms(predicate)) {
            Unit *unit = unit_of[atom.lit] = &units[name_of(atom[0])];
            Element &element = elements[name_of(atom[1])];
            unit->contents.push_back(atom.lit);
            element.options.push_back(atom.lit);
            element.option_on[unit] = atom.lit;
        }
    }

    // Orders all elements breadth-first. Parts that the start does not reach follow it.
    void order_from(Element *zone) {
        order.clear();
        std::set<Element *> seen;
        auto traverse = [&](Element *root) {
            size_t next = order.size();
            if (seen.insert(root).second) order.push_back(root);
            for (; next < order.size(); next++)
                for (Element *other : order[next]->linked)
                    if (seen.insert(other).second) order.push_back(other);
        };
        traverse(zone);
        for (Element *root : roots) traverse(root);
    }

    void forget_placements() {
        for (Element *element : order) element->unit = nullptr;
        placed = 0;
        for (Unit *unit : used) unit->used = false;
        used.clear();
    }

    std::vector<Unit *> preference(const Element &element) {
        // Neighbours are at most two zone-sensor relations away.
        std::set<Unit *> their_units;
        for (Element *near : element.linked) {
            their_units.insert(near->unit);
            for (Element *far : near->linked) their_units.insert(far->unit);
        }
        std::vector<Unit *> best, unused;
        for (Unit *unit : used)
            if (their_units.count(unit)) best.push_back(unit);
        for (auto &[name, unit] : units) {
            if (unit.used || !element.option_on.count(&unit)) continue;
            unused.push_back(&unit);
            if (!first_true(unit.contents)) break;  // the encoding may fill some
        }
        if (saves_units()) best.insert(best.end(), used.begin(), used.end());
        best.insert(best.end(), unused.begin(), unused.end());
        best.insert(best.end(), used.begin(), used.end());
        return best;
    }

    void place(const Element &element) {
        note_depth();
        for (Unit *unit : preference(element)) {
            auto option = element.option_on.find(unit);
            if (option != element.option_on.end() && is_free(option->second))
                return choose(option->second);
        }
        // Empty units are interchangeable: one has failed, so all would. A user's rule can make
        // that untrue, which is why the clause is tentative.
        Literals dead_end;
        for (Element *other : order)
            if (other->unit) dead_end.push_back(-other->option_on[other->unit]);
        firm ? add_clause(dead_end) : add_tentative_clause(dead_end);
    }

    // The rest is not in the paper. A start zone can be unlucky, so when the search stops getting
    // deeper it starts again from the farthest untried zone. From the sixth on, every third start
    // goes back to the zone from which the search got least deep, which has the fewest placements
    // to rule out.

    void note_depth() {
        if (placed > deepest) deepest = placed, stalled = 0;
    }

    bool is_returning() const { return fresh_starts >= 6 && fresh_starts % 3 == 0; }

    // A proof never gets deeper, so a return to the shallowest start has more patience.
    bool is_stalled() const { return 0 < patience && patience * (is_returning() ? 4 : 1) <= stalled; }

    // A stalled search may be short of units, so every other start tries the new one last.
    bool saves_units() const { return fresh_starts % 2; }

    static bool is_untried(Element *element) { return element->untried; }

    static bool is_shallower(Element *left, Element *right) { return left->depth < right->depth; }

    void change_start() {
        fresh_starts++;
        if (!order.empty()) {
            order[0]->depth = std::max(order[0]->depth, deepest);
            starts.push_back(order[0]);
            auto shallowest = std::min_element(starts.begin(), starts.end(), is_shallower);
            auto farthest = std::find_if(order.rbegin(), order.rend(), is_untried);
            start_from(is_returning() ? *shallowest : *farthest);
        }
        stalled = 0;
        patience += (patience + 1) / 2;
        unroll();
    }

    void start_from(Element *zone) {
        order_from(zone);
        zone->untried = false;
        if (std::none_of(roots.begin(), roots.end(), is_untried))
            for (Element *root : roots) root->untried = true;
        deepest = stalled = 0;
    }
};

HWASP_DRIVER(Pred)
