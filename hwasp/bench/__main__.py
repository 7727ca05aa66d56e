from hwasp.bench.cli import main

main(prog_name="hwasp-bench")
