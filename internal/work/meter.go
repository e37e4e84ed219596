package work

import "context"

// meterBatch is the work that a Meter gathers for one payment: about 0.1 ms.
const meterBatch = 1 << 17

// A Meter pays for steps that are too short for a call of [Spend] each. It belongs
// to one goroutine.
type Meter struct {
	ctx  context.Context
	owed int64
}

// NewMeter returns a meter that pays under ctx.
func NewMeter(ctx context.Context) *Meter { return &Meter{ctx: ctx} }

// Spend notes units of work, and pays once they have added up. Only then does it
// return the context's error.
func (m *Meter) Spend(units int64) error {
	m.owed += units
	if m.owed < meterBatch {
		return nil
	}
	return m.Flush()
}

// Flush pays what is owed, and returns the context's error.
func (m *Meter) Flush() error {
	owed := m.owed
	m.owed = 0
	return Spend(m.ctx, owed)
}

// Owed returns the work that is noted and not yet paid.
func (m *Meter) Owed() int64 { return m.owed }
