package main

func Example() {
	main()
	// Output:
	// byEnds:
	//   f([[-0.10000000000000001, 1]]) = [0.01, 1] misses the value 0 at (0)
	// bySqr:
	//   no counterexample
}
