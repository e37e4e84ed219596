package main

func Example() {
	main()
	// Output:
	// byEnds:
	//   f([[-1, 1]]) = [1, 1] misses the value 0 at (0)
	// bySqr:
	//   no counterexample
}
