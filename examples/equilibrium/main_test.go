package main

func Example() {
	main()
	// Output:
	// NaOH 0.00: pH  1.63, H3PO4 7.67e-02, PO4 1.22e-18
	// NaOH 0.10: pH  4.69, H3PO4 2.86e-04, PO4 6.75e-12
	// NaOH 0.15: pH  7.20, H3PO4 4.44e-07, PO4 3.57e-07
	// NaOH 0.20: pH  9.73, H3PO4 7.71e-12, PO4 2.40e-04
	// NaOH 0.30: pH 12.57, H3PO4 5.99e-18, PO4 6.27e-02
}
