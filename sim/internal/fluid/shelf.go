package fluid

import (
	"sync"

	"github.com/slosh-sim/slosh/sim/internal/simd"
)

// shelf lends pages to the workers for one step, for what chunks hold in varying
// amounts. Each packs its chunks end to end, so memory follows the total, where
// a buffer for each chunk would grow to the most that chunk ever needed.
type shelf[T simd.Row | simd.Link | Contact] struct {
	pageSize int
	lock     sync.Mutex
	pages    [][]T
	lent     []bool
}

// Page sizes, at which a tenth or less of a page is left over.
const (
	rowsPerPage     = 12 << 10
	contactsPerPage = 4 << 10
)

// recall takes all pages back.
func (s *shelf[T]) recall() { clear(s.lent) }

// extend gives used room for more, on another page if need be. The search starts
// at a place from 0 to 1, so that a worker finds the pages that are in its cache.
func (s *shelf[T]) extend(used []T, more int, place float32) []T {
	needed := len(used) + more
	if needed <= cap(used) {
		return used
	}
	return append(s.lend(needed, place), used...)
}

func (s *shelf[T]) lend(size int, place float32) []T {
	s.lock.Lock()
	defer s.lock.Unlock()
	for k := range s.pages {
		if k = (k + int(place*float32(len(s.pages)))) % len(s.pages); !s.lent[k] && cap(s.pages[k]) >= size {
			s.lent[k] = true
			return s.pages[k]
		}
	}
	page := make([]T, 0, max(s.pageSize, 2*size))
	s.pages, s.lent = append(s.pages, page), append(s.lent, true)
	return page
}

// place is how far a chunk lies along the particles, from 0 to 1.
func (s *System) place(c *chunk) float32 { return float32(c.first) / float32(s.Count()) }
