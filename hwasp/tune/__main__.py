from hwasp.tune.cli import main

main(prog_name="hwasp-tune")
