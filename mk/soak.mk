.PHONY: soak fuzz

# Every built-in scene for 30 simulated seconds, and 200 random ones. RUN picks
# some, as in RUN=Builtin/tank or RUN=Random/seed017. SEEDS sets how many are random.
soak:
	CGO_ENABLED=0 go test -tags soak -timeout 24h -v -run '$(or $(RUN),.)' ./sim/internal/soak $(SEEDS:%=-scenes %)

# Every parser, each for FUZZTIME. What fails is kept under testdata/fuzz: commit it.
# Shrinking each new input, for a minute by default, would use up all of that time.
FUZZTIME = 1m
fuzz:
	@grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z]*' . | while IFS=': ' read -r file _ name; do \
		CGO_ENABLED=0 go test -run '^$$' -fuzz "^$$name$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 200x "$$(dirname "$$file")" || exit 1; \
	done
