package main

func Example() {
	main()
	// Output:
	// x*y*z <= 1 where x^2 + y^2 + z^2 - 3 = 0: proved
	// x*y*z <= 1 - 1e-50 where x^2 + y^2 + z^2 - 3 = 0: false at x = -1.000000000... y = -1.000000000... z = 1.000000000...
	// x*y + z <= 199/100 where x^2 + y^2 + z^2 - 3 = 0: false at x = -1.000000000... y = -1.000000000... z = 1.000000000...
}
