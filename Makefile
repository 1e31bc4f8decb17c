# Only another make reads this file: GNU make takes GNUmakefile first.
all .DEFAULT:
	@echo "pgrp: this is not GNU make; run gmake instead" >&2; exit 1
