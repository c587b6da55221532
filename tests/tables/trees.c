#include "order/forest.h"
#include "support/testing.h"

/* Sequences A000081 and A038055 of the On-Line Encyclopedia of Integer Sequences. */
TEST(counts_are_the_known_ones)
{
    static const int counts[2][16] = {
        {1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842, 4766, 12486, 32973, 87811, 235381},
        {2, 4, 14, 52, 214, 916, 4116, 18996, 89894, 433196}};
    for (int colours = 1; colours <= 2; colours++) {
        forest trees = {.kind.colours = colours};
        for (int order = 1; order <= 16 && counts[colours - 1][order - 1]; order++) {
            forest_grow(&trees);
            assert_int_equal(trees.count - trees.starts[order], counts[colours - 1][order - 1]);
        }
        forest_clear(&trees);
    }
}

/* Cayley's n^(n-1) labelled rooted trees, of which (n-1)! are labelled in rising order. */
TEST(symmetries_and_densities_count_the_labellings)
{
    forest trees = {.kind.colours = 2};
    for (int n = 1; n <= 8; n++) {
        double all = 0, rising = 0;
        forest_grow(&trees);
        for (const tree *each = trees.trees + trees.starts[n]; each < trees.trees + trees.count;
             each++) {
            all += tgamma(n + 1) / each->symmetry;
            rising += tgamma(n + 1) / each->symmetry / fmpz_get_d(&each->density);
        }
        require_close("all", all / pow(2, n), pow(n, n - 1), 1e-6);
        require_close("rising", rising / pow(2, n), tgamma(n), 1e-6);
    }
    forest_clear(&trees);
}

/* The exact solution's coefficient is t^n / gamma, and cutting leaves differentiates it. */
TEST(cutting_leaves_differentiates)
{
    forest trees = {.kind.colours = 2};
    while (trees.order < 7)
        forest_grow(&trees);
    for (int index = 0; index < trees.count; index++) {
        int smaller[7];
        double sum = 0;
        for (int k = forest_without_leaves(&trees, index, smaller); k-- > 0;)
            sum += smaller[k] == NO_TREE ? 1 : 1 / fmpz_get_d(&trees.trees[smaller[k]].density);
        require_close("slope", sum,
                      trees.trees[index].order / fmpz_get_d(&trees.trees[index].density), 1e-14);
    }
    forest_clear(&trees);
}

RUN_TESTS(cmocka_unit_test(counts_are_the_known_ones),
          cmocka_unit_test(symmetries_and_densities_count_the_labellings),
          cmocka_unit_test(cutting_leaves_differentiates))
