from gf4codes.testing import check_invariant


def test_conforms():
    check_invariant("cut_rank_profile")
