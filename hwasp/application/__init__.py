"""Programs that make their own calls: applications, a script's `main`, incmode, aspif in steps."""
