package par

import (
	"testing"
	"time"
)

func TestEveryChunkRunsOnce(t *testing.T) {
	for _, threads := range []int{1, 2, 7} {
		pool := New(threads)
		for chunks := range 200 {
			runs := make([]int, chunks)
			pool.Run(chunks, func(chunk, _ int) { runs[chunk]++ })
			for chunk, count := range runs {
				if count != 1 {
					t.Fatalf("%d threads: chunk %d of %d ran %d times", threads, chunk, chunks, count)
				}
			}
		}
		pool.Close()
	}
}

func TestParkedWorkersWakeAndAreWaitedFor(t *testing.T) {
	pool := New(2)
	defer pool.Close()
	time.Sleep(10 * spinTime)
	// The two chunks meet, so both threads must be running.
	meeting, finished := make(chan struct{}), false
	pool.Run(2, func(_, worker int) {
		if worker == 0 {
			<-meeting
			return
		}
		meeting <- struct{}{}
		time.Sleep(10 * spinTime)
		finished = true
	})
	if !finished {
		t.Error("Run returned before the worker's chunk was done")
	}
}

func TestClosedPoolStillRuns(t *testing.T) {
	pool := New(3)
	pool.Close()
	runs := make([]int, 5)
	pool.Run(len(runs), func(chunk, _ int) { runs[chunk]++ })
	if [5]int(runs) != [5]int{1, 1, 1, 1, 1} {
		t.Errorf("runs = %v, want one each", runs)
	}
}
