"""What is particular to drivers in Perl. The conformance suite covers the protocol."""

import json

import pytest

from hwasp.errors import DriverError, UsageError
from support.driving import pigeons
from support.steered import steer, write

FREE = "{ x(1..4) }."
PIGEONS = pigeons(5, 4)
PRELUDE = "use strict; use warnings; use Hwasp; "
WITH_X = "my @x; sub on_atoms { @x = $_[0]->literals('x/1') } "


@pytest.fixture
def perl(tmp_path):
    return lambda code, program=FREE, **options: steer(
        write(tmp_path, "driver.pl", PRELUDE + code), program, **options
    )


def test_atoms_are_looked_up_by_predicate(perl, capfd):
    perl(
        r"""sub on_atoms {
            my ($atoms) = @_;
            my ($row) = $atoms->get('p/3');
            my $lit = pop @$row;
            print join '|', @$row, $atoms->name(-$lit), $lit == $atoms->literal('p', @$row),
                $atoms->literal('p', 1, 2, 3) // 'none', $atoms->has('p/2') || 'no',
                scalar $atoms->get('-q/0'), sort $atoms->signatures;
        }""",
        '{ p(-1,f(a,b),"é, \\"") }. -q.',
    )
    fields = ["-1", "f(a,b)", '"é, \\""', 'not p(-1,f(a,b),"é, \\"")', "1", "none", "no", "1"]
    assert capfd.readouterr().err == "|".join([*fields, "-q/0", "p/3"])


def test_bulk_queries_and_levels(perl, capfd):
    perl(
        WITH_X
        + r"""sub get_choice {
            my ($now) = @_;
            return Choice($x[1], -$x[3]) unless $now->level;
            print join '|', map({ join ',', map { $_ - $x[0] } $now->$_(\@x) }
                qw(first_true first_false first_free true false free)),
                $now->count_true(@x), $now->count_free(@x), map { $now->level_of($_) // '-' } @x;
            return Fallback();
        }"""
    )
    assert capfd.readouterr().err == "1|3|0|1|3|0,2|1|2|-|1|-|2"


def test_events_arrive_as_in_python_and_queries_cover_all_literals(perl, tmp_path, capfd):
    events = ["on_conflict", "on_inco_choice", "on_lit_in_conflict", "on_unroll_lit"]
    events += ["on_learn_clause", "on_restart"]
    python = write(
        tmp_path,
        "driver.py",
        f"""
        import hwasp
        class Logger(hwasp.Driver):
            def on_search(self, formula):
                self.variables = formula.variables
                print(formula.clauses)
            def get_choice(self, assignment):
                print([assignment.conflicts, *assignment.true(self.variables)])
                return -assignment.first_free(self.variables)
        for event in {events}:
            setattr(Logger, event, lambda self, *given, n={events}.index(event): print([n, *given]))
        """,
    )
    steer(python, PIGEONS)
    expected = list(map(json.loads, capfd.readouterr().err.splitlines()))
    perl(
        r"""my @variables;
        sub list { '[' . join(',', map { ref ? list(@$_) : $_ } @_) . ']' }
        sub show { print list(@_), "\n" }
        sub on_search { @variables = $_[0]->variables; show($_[0]->clauses) }
        sub get_choice {
            show($_[0]->conflicts, $_[0]->true(@variables));
            return -$_[0]->first_free(@variables);
        }"""
        + "".join(f"sub {event} {{ show({n}, @_) }}" for n, event in enumerate(events)),
        PIGEONS,
    )
    assert list(map(json.loads, capfd.readouterr().err.splitlines())) == expected
    assert len(expected) > 100


def test_an_event_can_ask_about_a_literal_that_was_not_looked_up(perl):
    run = perl(
        """my ($now, @first, @variables);
        sub on_atoms { @first = $_[0]->literals('first/0') }
        sub on_search { ($now, @variables) = ($_[0]->assignment, $_[0]->variables) }
        sub on_conflict { $now->is_free(@_) }
        sub get_choice { $now->first_free($now->conflicts ? @variables : @first) }""",
        PIGEONS + "{ first }.",
    )
    assert (run.status, run.story["skipped_choices"]) == ("UNSATISFIABLE", 0)
    assert run.story["choices"] > 5


def test_a_returned_subroutine_serves_until_the_next_backjump(perl):
    run = perl(
        WITH_X
        + """my $round;
        sub get_choice {
            my @plan = $round++ ? reverse @x : ($x[0], $x[1], Unroll());
            return sub { shift @plan };
        }"""
    )
    assert run.decisions == ["x(1)", "x(2)", "x(4)", "x(3)", "x(2)", "x(1)"]


def test_a_predicate_can_be_looked_up_late(perl):
    run = perl(
        """our @needs = ('x/1'); my $atoms;
        sub on_atoms { ($atoms) = @_ }
        sub get_choice { $_[0]->first_free($atoms->literals('x/1')) }"""
    )
    assert run.decisions == ["x(1)", "x(2)", "x(3)", "x(4)"]


def test_prints_go_to_standard_error_and_end_blocks_run(perl, capfd):
    run = perl(
        r"""END { print 'end' }
        sub get_choice {
            print "\0\1"; syswrite STDOUT, 'raw'; system 'echo', '!'; <STDIN>; return Fallback();
        }"""
    )
    assert run.status == "SATISFIABLE"
    assert capfd.readouterr() == ("", "\0\1raw!\nend")


def test_many_events_with_no_request_all_arrive(perl, capfd):
    code = "my $n; sub on_unroll_lit { $n++ } END { print $n }"
    run = perl(code, pigeons(8, 7), conflict_limit=1500)
    assert int(capfd.readouterr().err) == run.story["methods"]["on_unroll_lit"]["calls"] > 11_000


def test_parameters_follow_their_defaults(perl, capfd):
    code = (
        "my %p = params(on => 1, the_name => '', n => 2); sub on_search { print @p{sort keys %p} }"
    )
    perl(code, params={"on": "false", "the-name": "no"})
    assert capfd.readouterr().err == "20no"
    with pytest.raises(UsageError, match=r"--param n=many: .* expects a number"):
        perl(code, params={"n": "many"})


def test_a_package_may_hold_the_methods_and_modules_may_lie_beside_it(tmp_path):
    write(tmp_path, "Helper.pm", "package Helper; sub clause { [] } 1;")
    code = "package Mine; use Hwasp; use Helper; sub get_choice { AddClause(Helper::clause()) }"
    assert steer(write(tmp_path, "-a b$.pl", code), FREE).status == "UNSATISFIABLE"


def test_a_misspelt_method_gets_a_warning(perl):
    run = perl("sub get_choice { Fallback() }\nsub on_confilct { }")
    assert "driver.pl:2: on_confilct is never called; did you mean on_conflict?" in run.warnings[0]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("sub get_choice {\n1 + ; }", r"in loading: syntax error"),
        ("\nuse No::Such;", r"in loading: Can't locate No/Such.pm"),
        ("sub get_choice {\ndie 'broken' }", r"in get_choice: broken\n    die 'broken' }$"),
        ('sub on_atoms {\ndie "broken\\n" }', r"in on_atoms: broken\n"),
        ("sub on_conflict {\ndie 'late' }", r"in on_conflict: late\n"),
        ("sub get_choice {\nexit 0 }", r"in get_choice: the driver called exit\(0\)"),
        ("\nsub get_choice { CORE::exit 3 }", r"in get_choice: perl exited with code 3"),
        ("\nsub get_choice { kill 9, $$ }", r"in get_choice: perl was ended by signal 9"),
        ("\nsub get_choice { 'left' }", r"in get_choice: 'left' is not a response"),
        ("\nsub get_choice { (2, 3) }", r"in get_choice: get_choice gave more than one response"),
        ("\nsub get_choice { 99999 }", r"in get_choice: unknown literal 99999"),
        ("sub get_choice {\nChoice(undef) }", r"in get_choice: undef is not a literal"),
        ("sub get_choice {\n$_[0]->is_true(99999) }", r"in get_choice: unknown literal 99999"),
        ("sub get_choice {\nFallback(sing => {}) }", r"in get_choice: Fallback has no option sing"),
        ("sub on_atoms {\n$_[0]->get('in/1') }", r"in on_atoms: .* in/1; did you mean in/2\?"),
        ("\nsub get_choice { Infer(2) }", r"in get_choice: Infer is not a response"),
    ],
)
def test_a_fault_names_file_line_and_method(perl, code, message):
    with pytest.raises(DriverError, match=rf"^\S*driver\.pl:2: {message}"):
        perl(code, PIGEONS)


def test_a_bad_literal_brings_no_warning_from_our_modules(perl, capfd):
    with pytest.raises(DriverError, match="undef is not a literal"):
        perl("sub get_choice { $_[0]->first_free(undef) }")
    assert capfd.readouterr().err == ""


def test_a_script_without_methods_is_refused(perl):
    with pytest.raises(DriverError, match="defines no method of a driver"):
        perl("sub choose { }")


def test_hashes_keep_one_order_from_run_to_run(perl, capfd):
    for _ in range(3):
        perl("my %h = map { $_ => 1 } 'a' .. 'z'; sub on_atoms { print keys %h, ' ' }")
    assert len(set(capfd.readouterr().err.split())) == 1
