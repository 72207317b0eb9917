.PHONY: soak fuzz

# Every built-in scene for 30 simulated seconds, and 200 random ones. RUN picks some.
soak:
	CGO_ENABLED=0 go test -tags soak -timeout 24h -v -run '$(or $(RUN),.)' ./sim/internal/soak

# Every parser, each for FUZZTIME. What fails is kept under testdata/fuzz: commit it.
FUZZTIME = 1m
fuzz:
	@grep -rHo --include='*_test.go' '^func Fuzz[A-Za-z]*' . | while IFS=': ' read -r file _ name; do \
		CGO_ENABLED=0 go test -run '^$$' -fuzz "^$$name$$" -fuzztime $(FUZZTIME) "$$(dirname "$$file")" || exit 1; \
	done
