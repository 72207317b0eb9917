// Package par runs chunks of work on long-lived workers.
//
// Which worker runs a chunk varies from run to run. Results stay the same at
// any thread count as long as a chunk writes only what it owns, and sums are
// kept per chunk and added up in chunk order.
package par

import (
	"runtime"
	"sync/atomic"
	"time"
)

// spinTime is how long a thread polls before it parks. Waking a parked thread
// costs about as much as a whole solver pass over a small scene.
const spinTime = 150 * time.Microsecond

// Task does one chunk of a job. The worker's number, from 0 to Threads()-1, is
// for choosing scratch space only. A method value or closure allocates where it
// is made, so code that runs every step binds its tasks once.
type Task func(chunk, worker int)

// Pool is a set of workers. One goroutine at a time may call Run, and a task
// may not call it.
type Pool struct {
	shares     []share
	task       Task
	caller     sleeper
	_          [64]byte
	generation atomic.Uint32
	closed     atomic.Bool
	_          [64]byte
	unfinished atomic.Int32
}

// share is the run of chunks that one worker starts on. A worker gets the same
// run in every pass, so its particles stay in its own cache.
type share struct {
	span    atomic.Uint64 // first chunk in the low half, end in the high half
	_       [64]byte
	sleeper sleeper
	_       [64]byte
}

// New starts a pool. Fewer than one thread means one for each core.
func New(threads int) *Pool {
	if threads < 1 {
		threads = runtime.GOMAXPROCS(0)
	}
	p := &Pool{shares: make([]share, threads)}
	p.caller.bell = make(chan struct{}, 1)
	for worker := 1; worker < threads; worker++ {
		p.shares[worker].sleeper.bell = make(chan struct{}, 1)
		go p.serve(worker)
	}
	return p
}

// Threads counts the workers, the caller of Run included.
func (p *Pool) Threads() int { return len(p.shares) }

// Run calls task for every chunk from 0 to chunks-1, and returns when all are done.
func (p *Pool) Run(chunks int, task Task) {
	threads := len(p.shares)
	if threads == 1 || chunks <= 1 {
		for chunk := range chunks {
			task(chunk, 0)
		}
		return
	}
	p.task = task
	p.unfinished.Store(int32(chunks))
	for worker := range p.shares {
		first, end := worker*chunks/threads, (worker+1)*chunks/threads
		p.shares[worker].span.Store(uint64(first) | uint64(end)<<32)
	}
	p.wakeWorkers()
	p.work(0)
	p.caller.await(func() bool { return p.unfinished.Load() == 0 })
}

// Close ends the workers. Run still works afterwards, on the caller alone.
func (p *Pool) Close() {
	p.closed.Store(true)
	p.wakeWorkers()
}

// Chunks is the number of chunks of the given size that cover count items.
func Chunks(count, size int) int { return (count + size - 1) / size }

// Span is the range of items in one chunk.
func Span(chunk, size, count int) (first, end int) {
	return chunk * size, min((chunk+1)*size, count)
}

func (p *Pool) wakeWorkers() {
	p.generation.Add(1)
	for worker := 1; worker < len(p.shares); worker++ {
		p.shares[worker].sleeper.wake()
	}
}

func (p *Pool) serve(worker int) {
	var seen uint32
	for !p.closed.Load() {
		p.work(worker)
		p.shares[worker].sleeper.await(func() bool { return p.generation.Load() != seen || p.closed.Load() })
		seen = p.generation.Load()
	}
}

// work empties the worker's own share from the front and then the others' from
// the back, so a worker that the system has set aside holds nobody up.
func (p *Pool) work(worker int) {
	var done int32
	for offset := range p.shares {
		share := &p.shares[(worker+offset)%len(p.shares)]
		for chunk := share.claim(offset == 0); chunk >= 0; chunk = share.claim(offset == 0) {
			p.task(chunk, worker)
			done++
		}
	}
	if done > 0 && p.unfinished.Add(-done) == 0 {
		p.caller.wake()
	}
}

// claim takes a chunk, or returns -1 if none is left.
func (s *share) claim(front bool) int {
	for {
		span := s.span.Load()
		first, end := int(uint32(span)), int(span>>32)
		switch {
		case first >= end:
			return -1
		case front && s.span.CompareAndSwap(span, span+1):
			return first
		case !front && s.span.CompareAndSwap(span, span-1<<32):
			return end - 1
		}
	}
}

// sleeper lets one goroutine wait for a condition that others bring about.
type sleeper struct {
	parked atomic.Bool
	bell   chan struct{}
}

func (s *sleeper) await(ready func() bool) {
	for start := time.Now(); time.Since(start) < spinTime; {
		for range 64 {
			if ready() {
				return
			}
		}
	}
	s.parked.Store(true)
	for !ready() {
		<-s.bell
	}
	s.parked.Store(false)
}

func (s *sleeper) wake() {
	if s.parked.Load() {
		select {
		case s.bell <- struct{}{}:
		default:
		}
	}
}
