package tutorial_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
)

// produce solves a system, and returns the proof as JSON.
func produce(ctx context.Context, system sas.System) ([]byte, error) {
	result, err := sas.Solve(ctx, system)
	if err != nil {
		return nil, err
	}
	proof, err := sas.Solver{}.Certify(ctx, system, result)
	if err != nil {
		return nil, err
	}
	return json.Marshal(proof)
}

// verify returns the number of solutions that a proof shows the system to have.
func verify(ctx context.Context, system sas.System, data []byte) (int, error) {
	proof, err := certificate.Read(bytes.NewReader(data), certificate.Limits{})
	if err != nil {
		return 0, err
	}
	if _, err := sas.CheckCertificate(ctx, system, proof, certificate.Limits{}); err != nil {
		return 0, err
	}
	if proof.Claim != certificate.All {
		return 0, fmt.Errorf("the claim is only %q", proof.Claim)
	}
	return len(proof.Solutions), nil
}

func Example_certificate() {
	ctx := context.Background()
	system, err := sas.Parse("x^2 + y^2 = 3, x*y = 1, x > 0")
	if err != nil {
		log.Fatal(err)
	}
	data, err := produce(ctx, system)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verify(ctx, system, data))

	system.Constraints = system.Constraints[:2] // without x > 0
	_, err = verify(ctx, system, data)
	fmt.Println("valid for another system:", err == nil)
	// Output:
	// 2 <nil>
	// valid for another system: false
}
