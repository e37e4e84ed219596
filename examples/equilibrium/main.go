// Equilibrium titrates phosphoric acid with sodium hydroxide. The concentrations span
// eighteen orders of magnitude, and the equations have other real solutions, with negative
// ones. No guess and no scaling is needed, and each comes with 15 correct digits.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/rootbox/rootbox/sas"
)

// balances has concentrations in mol/l, of an ideal solution.
const balances = `
vars H, OH, H3PO4, H2PO4, HPO4, PO4, Na
H*OH    = 1e-14
H*H2PO4 = 7.1e-3*H3PO4
H*HPO4  = 6.3e-8*H2PO4
H*PO4   = 4.5e-13*HPO4
H3PO4 + H2PO4 + HPO4 + PO4 = 0.1           # all the phosphate
H + Na = OH + H2PO4 + 2*HPO4 + 3*PO4       # no net charge
H > 0, H3PO4 > 0
`

func run(ctx context.Context) error {
	acid, err := sas.Parse(balances)
	if err != nil {
		return err
	}
	for _, base := range []float64{0, 0.1, 0.15, 0.2, 0.3} {
		system, err := sas.Substitute(acid, map[string]float64{"Na": base})
		if err != nil {
			return err
		}
		result, err := sas.Solve(ctx, system)
		if err != nil {
			return err
		}
		for _, s := range result.Solutions { // there is one, and that is proved
			fmt.Printf("NaOH %.2f: pH %5.2f, H3PO4 %.2e, PO4 %.2e\n", base, -math.Log10(s.Float("H")), s.Float("H3PO4"), s.Float("PO4"))
		}
	}
	return nil
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
