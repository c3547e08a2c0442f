"""As much of the curve BLS12-381 as it takes to check a drand signature (§1). It is plain, and not fast."""
