package work

import (
	"context"
	"sync"
)

// A Memo computes each value once, however many workers ask for it, so that it is
// also paid for once. Those who ask meanwhile wait, so two runners of a [Race] must
// not share one. The zero value is ready to use.
type Memo[K comparable, V any] struct {
	mu      sync.Mutex
	entries map[K]*memoEntry[V]
}

type memoEntry[V any] struct {
	done  chan struct{}
	value V
	known bool
}

// Get returns the value of a key, from compute unless it is known. An error is not
// remembered: the next caller tries again.
func (m *Memo[K, V]) Get(ctx context.Context, key K, compute func() (V, error)) (value V, err error) {
	for {
		e, first := m.entry(key)
		if first {
			return m.fill(key, e, compute)
		}
		select {
		case <-ctx.Done():
			return value, ctx.Err()
		case <-e.done:
		}
		if e.known {
			return e.value, nil
		}
	}
}

// entry returns that of a key, and whether it has just made it.
func (m *Memo[K, V]) entry(key K) (*memoEntry[V], bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if e := m.entries[key]; e != nil {
		return e, false
	}
	if m.entries == nil {
		m.entries = make(map[K]*memoEntry[V])
	}
	m.entries[key] = &memoEntry[V]{done: make(chan struct{})}
	return m.entries[key], true
}

func (m *Memo[K, V]) fill(key K, e *memoEntry[V], compute func() (V, error)) (_ V, err error) {
	defer func() { // also after a panic
		m.mu.Lock()
		defer m.mu.Unlock()
		if !e.known {
			delete(m.entries, key)
		}
		close(e.done)
	}()
	e.value, err = compute()
	e.known = err == nil
	return e.value, err
}
