/* Context 1 shares the objects of context 0, and context 2 shares nothing. -1 stands for none. */
