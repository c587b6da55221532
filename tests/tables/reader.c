#include "support/encoding.h"
#include "support/tables.h"

static void require_same_blocks(const tableau *read, const tableau *expected, const char *source)
{
    require(read->shape == expected->shape && read->block_count == expected->block_count,
            "the shape of\n%s", source);
    assert_true(field_is_rational(&expected->field) ||
                arb_overlaps(read->field.lambda, expected->field.lambda));
    for (size_t k = 0; k < expected->block_count; k++) {
        const matrix *own = tableau_block(read, expected->blocks[k]->label, 0),
                     *other = &expected->blocks[k]->values;
        require(own && own->rows == other->rows && own->columns == other->columns, "%s of\n%s",
                expected->blocks[k]->label, source);
        for (slong index = 0; index < own->rows * own->columns; index++)
            require(fmpq_poly_equal(&own->entries[index], &other->entries[index]), "%s[%ld] of\n%s",
                    expected->blocks[k]->label, (long)index, source);
    }
}

TEST(every_form_of_one_table_reads_alike)
{
    static const char *const forms[] = {
        "A\n1/2\n-1 2\nb\n1/6 2/3 1/6\n",
        "A third-order method\n\na:\n0\n0.5\n\n-1.0 2\nB: 1/6 2/3 1/6  # weights\n",
        "3 stages, Kutta 1901\nA\n0\n5e-1 0\n\u22121 2 0\nb\n1/6\n2/3\n1/6\n",
        "A = 0 0 0\n    1 - 1/2 0 0\n    -1 2 0\nb = 1/6 1 - 1/3 1/6\n",
        "g = 1/2\nA\n0 0 0\ng 0 0\n-2g 4*g 0\nweights 1/6 2/3 1/6\n",
        "c,0,0.5,1\nA,0,0,0\n,0.5,0,0\n,-1,2,0\n,,,\nb,1/6,2/3,1/6\n",
        "Kutta,,\nA,,\n,,\n0.5,,\n-1,2,\nb,,\n\"1/6\",'2/3,=1/6\n",
        "c;0;0,5;1\nA;;;\n;0,5;;\n;-1;2;\nb;1/6;2/3;1/6\n",
        "A,,,\n,0,,\n,0.5,,\n,-1,2,\nb,,,\n,1/6,2/3,1/6\n",
        "Let $\\gamma = \\frac12$.\n\\[A = \\gamma\\begin{pmatrix} 0&0&0\\\\ 1&0&0\\\\ -2&4&0 "
        "\\end{pmatrix}, \\quad b = \\frac16\\begin{pmatrix} 1\\\\4\\\\1 \\end{pmatrix}^T\\]",
        "d = 0.5*1; lambda = 4*d;\nA = [0 0 0; d 0 0; -1 lambda 0];\nb = [1 4 1]/6; c = "
        "sum(A,2);\n",
        "lambda = 1/2\nA\n0 0 0\nlambda 0 0\n-1 2 0\nb\n1/6 2/3 1/6\n",
        "\\gamma = 1/2\n\\begin{array}{c|ccc} 0\\\\ \\gamma&\\gamma\\\\ 1&-1&2\\\\ \\hline "
        "&1/6&2/3&1/6 \\end{array}",
        "c,a1,a2,a3\n0,,,\n\"0,5\",\"0,5\",,\n1,-1,2,\n,1/6,2/3,1/6\n",
        "0\t\t\t\n0,5\t0,5\t\t\n1\t-1\t2\t\nb\t1/6\t2/3\t1/6\n",
        "A\n0,5\n-1,0 2,0\nb\n1/6 2/3 1/6\n",
        "0 |\n1/2 | 1/2\n1 | -1 2\n---+---\n | 1/6 2/3 1/6\n",
        "0   \u2502\n1/2 \u2502 1/2\n1   \u2502  -1    2\n    \u2502 1/6  2/3  1/6\n",
        "A = [0 0 0\n1/2 0 0 % row two\n-1 2 0]; b = [1 4 1]/6;\n",
        "A = np.array([[0, 0, 0],\n  [1/2, 0, 0], [-1, 2, 0]])\nb = np.array([1/6,\n 2/3, 1/6])\n",
        "/* Kutta */\nstatic const double A[3][3] = {\n {0, 0, 0},\n {0.5, 0, 0},\n {-1, 2, "
        "0},\n};\ndouble b[] = {1./6, 2./3, 1./6};\n",
        "{\"a\": [[], [0.5], [-1, 2]],\n \"B\": [\"1/6\", \"2/3\", \"1/6\"], \"bhat\": null, "
        "\"note\": \"x\"}",
        "\\[\\begin{array}{c|ccc} 0 \\\\[2pt] \\tfrac12 & \\tfrac12 \\\\\n 1 & -1 & \\sqrt{4} \\\\ "
        "\\hline\n & \\dfrac{1}{6} & \\frac{2}{3} & 6^{-1} \\\\ \\end{array}\\]",
        "$A = \\begin{pmatrix} 0&0&0\\\\ 5\\cdot10^{-1}&0&0\\\\ -1&2&0 \\end{pmatrix},\nb = "
        "\\begin{bmatrix} 1/6&2/3&1/6 \\end{bmatrix}$",
    };
    FOR_EACH_NAME (form, forms) {
        tableau method;
        load(&method, form);
        require(method.block_count == 3, "%s", form);
        require_block(&method, "c", "0 1/2 1");
        require_block(&method, "A", "0 0 0 1/2 0 0 -1 2 0");
        require_block(&method, "b", "1/6 2/3 1/6");
        tableau_clear(&method);
    }
}

TEST(every_form_of_a_pair_reads_alike)
{
    static const char *const forms[] = {
        "AE\n1\nAI\n0 0\n1/2 1/2\nb\n1/2 1/2\n",
        "Implicit part\nA\n0\n1/2 1/2\nb\n1/2 1/2\nExplicit part\nA\n1\nb\n1/2 1/2\n",
        "0 | 0 0\n1 | 1 0\n--+--\n  | 1/2 1/2\nand\n0 | 0 0\n1 | 1/2 1/2\n--+--\n  | 1/2 1/2\n",
        ("{\"explicit\": {\"A\": [[0, 0], [1, 0]], \"b\": [0.5, 0.5]},\n"
         "\"implicit\": {\"A\": [[0, 0], [0.5, 0.5]], \"b\": [0.5, 0.5]}}"),
    };
    FOR_EACH_NAME (form, forms) {
        tableau method;
        load(&method, form);
        require_block(&method, "A_explicit", "0 0 1 0");
        require_block(&method, "A_implicit", "0 0 1/2 1/2");
        require_block(&method, "b_implicit", "1/2 1/2");
        tableau_clear(&method);
    }
}

TEST(roots_are_exact_however_they_are_written)
{
    static const char *const zeros[] = {"sqrt(8)-2*sqrt(2)",
                                        "sqrt(2)*sqrt(3)-sqrt(6)",
                                        "sqrt(5+2*sqrt(6))-sqrt(2)-sqrt(3)",
                                        "(2^(1/3))^3-2",
                                        "cbrt(-8)+2",
                                        "root(x^2-2,1)+\u221a2",
                                        "1/(sqrt(2)-1)-sqrt(2)-1",
                                        "\\sqrt[3]{27}-3",
                                        "-2^2+4",
                                        "2^3^2-512",
                                        "1.5d-1-3/20"};
    FOR_EACH_NAME (zero, zeros) {
        text table = {0};
        tableau method;
        text_format(&table, "A\nsqrt(7) 0\n%s sqrt(7)\nb\n1 0\n", zero);
        load(&method, table.bytes);
        const matrix *a = tableau_block(&method, "A", 0);
        require(fmpq_poly_is_zero(&a->entries[2]), "%s", zero);
        require_close(zero, number_approximate(a->entries, &method.field), sqrt(7), 1e-15);
        tableau_clear(&method);
        text_clear(&table);
    }
}

static void require_refusal(const char *table, const char *message)
{
    tableau method;
    failure why;
    tableau_init(&method);
    require(!tableau_read_text(&method, table, "t", &why), "read: %.200s", table);
    require_text(why.message, message);
    assert_int_equal(why.exit_status, EXIT_BAD_INPUT);
    tableau_clear(&method);
}

TEST(an_ambiguous_file_gets_the_line_and_the_cause)
{
    static const char *const cases[][2] = {
        {"A\n0 0 0\n1/2 0\n-1 2 0\nb\n1/6 2/3 1/6\n", "t:3: row 2 of A has 2 entries"},
        {"0|\n1/2|1/2\n1/2|1/2\n1|1\n--\n|1/6 1/3 1/3 1/6\n", "t:3: row 3 of A has 1 entries"},
        {"A\n1/2\nl/2 1/2\nb\n1/2 1/2\n", "t:3: 'l/2 1/2' is neither a label nor a row"},
        {"A;0;0\n;0,5;1.000\nb;0;1\n",
         "t:2: '1.000' has a point where the file has decimal commas"},
        {"A,0,0\n,01/02/2026,0\nb,0,1\n", "t:2: '01/02/2026' looks like a date"},
        {"A,0,0\n,2-Jan,0\nb,0,1\n", "t:2: '2-Jan' holds an unknown name"},
        {"A,0,0\n,#REF!,0\nb,0,1\n", "t:2: ',#REF!,0' is neither"},
        {"A\n1/2sqrt(3)\nb\n0 1\n", "t:2: '1/2sqrt(3)' is ambiguous"},
        {"A\n1/0\nb\n0 1\n", "t:2: '1/0' divides by zero"},
        {"A\nsqrt(-1)\nb\n0 1\n", "even root of a negative number"},
        {"g = 2g\nA\ng\nb\n0 1\n", "t:1: '2g' is nested too deeply, or is defined by itself"},
        {"A\n1\nb\n1/2 1/2\nb\n1 0\n", "t:5: b is given twice"},
        {"A\n1\nb\n1/2 1/2\n1 0\n", "t:5: b has a second row"},
        {"A\n1\nb\n1/2 1/2\nbhta = [1 0]\n", "t:5: unknown label 'bhta'"},
        {"A\n0 0\n1 0\n", "b is missing"},
        {"A = [0 1; 0 0]';\nb = [1 1]/2\n", "t:1: only a factor may stand beside"},
        {"A = [0 0; 1 0\nb = 1\n", "t:1: the bracket after 'A' is never closed"},
        {"{\"A\": [[0]],\n\"b\": [\"x\"]}", "t:2: 'x' holds an unknown name"},
        {"{\"A\": [[0]],\n\"A\": [[1]]}", "t:2: bad JSON: duplicate"},
        {"g = 1\ng = 2\nA\ng\nb\n0 1\n", "t:2: g is defined twice"},
        {"A = [0 0; 1 0];\nb = [0 1];\nA(2,1) = 0.9;\n", "t:3: this line changes a block"},
        {"A = [0 0; 1 0]\nb = [1 1]\nb /= 2\n", "t:3: this line changes a block"},
        {"A = [0 0; 1 0];\nb = [1 1];\nb = b/2;\n", "t:3: 'b = b/2' is neither a constant in use"},
        {"A = [0 0; 1 0];\nb = A(end,:);\n", "t:2: 'b = A(end,:)' is neither a constant in use"},
        {"A = \\begin{pmatrix} 0&1\\\\0&0 \\end{pmatrix}^T\n",
         "t:1: only a factor may stand beside"},
        {"format: 3\nA\n0\nb\n1\n", "t:1: the file has format 3"},
        {"shape: two-step\nA\n0\nb\n1\n", "t:1: the shape is given as two-step"},
        {"0 0\n1 0\n", "t:1: these numbers have no label"},
        {"", "there is no tableau"},
    };
    for (size_t k = 0; k < COUNT(cases); k++)
        require_refusal(cases[k][0], cases[k][1]);
}

TEST(oversized_input_meets_a_limit)
{
    require_refusal("A\n1e999999999\nb\n0 1\n", "over the limit of 5000");
    require_refusal("A\n9^9^9\nb\n0 1\n", "over the limit of 5000");
    require_refusal("A\n(1e5000)^5000\nb\n0 1\n", "is too large");
    require_refusal("A\n2^(1/61)+3^(1/59)\nb\n0 1\n", "beyond degree 64");
    text table = {0};
    text_add(&table, "A\n0\nb\n");
    for (int k = 0; k < 100000; k++)
        text_add(&table, "0 ");
    require_refusal(table.bytes, "100000 stages are over the limit of 256");
    text_clear(&table);
}

TEST(what_is_written_reads_back_whole)
{
    static const char *const sources[] = {"hbrk6",
                                          "hbrk1:derivatives=1",
                                          "hbpc8:sweeps=3,variant=low",
                                          "hermite12",
                                          "obreshkov7",
                                          "dimsim1",
                                          "dimsim2",
                                          "dimsim7:ending=update",
                                          "ensemble1",
                                          "ensemble8",
                                          "ark324.txt",
                                          "dormand_prince_arkode.txt",
                                          "two_step_misprint.txt",
                                          BDF3,
                                          ADAMS2};
    FOR_EACH_NAME (source, sources)
        for (int json = 0; json < 2; json++) {
            tableau first, second;
            text written = {0};
            load(&first, source);
            (json ? tableau_write_json : tableau_write_text)(&written, &first, 0);
            load(&second, written.bytes);
            require_same_blocks(&second, &first, source);
            assert_true(second.sweeps == first.sweeps && second.variant == first.variant &&
                        second.ending == first.ending);
            assert_string_equal(second.name.bytes, first.name.bytes);
            tableau_clear(&first);
            tableau_clear(&second);
            text_clear(&written);
        }
}

/* Whatever is done to a file, the reader gives a table or a message. */
TEST(damaged_files_never_crash)
{
    static const char *const sources[] = {"gauss2.tex",  "kutta3.m",   "rk4_butcher.txt",
                                          "sdirk2.json", "ars443.txt", "two_step_misprint.txt"};
    static const char characters[] = "0123456789 \n\t,;|&[]{}()\\=:/-+^.\"#%AbBceV\xce";
    uint64_t seed = 3;
    int refused = 0, read = 0;
    FOR_EACH_NAME (source, sources)
        for (int trial = 0; trial < 500; trial++) {
            text path = {0}, table = {0};
            tableau method;
            failure why = {0};
            text_format(&path, TEST_SOURCE "/tables/files/%s", source);
            assert_true(encoding_read_file(&table, path.bytes, 1 << 20, &why));
            for (int k = 0; k <= trial % 4; k++)
                table.bytes[random_below(&seed, (int)table.length)] =
                    characters[random_below(&seed, sizeof characters)];
            tableau_init(&method);
            const bool ok = tableau_read_text(&method, table.bytes, "t", &why);
            require(ok ? tableau_stages(&method) > 0 : strncmp(why.message, "t:", 2) == 0, "%s",
                    table.bytes);
            ++*(ok ? &read : &refused);
            tableau_clear(&method);
            text_clear(&path);
            text_clear(&table);
        }
    assert_true(read > 0 && refused > 0);
}

RUN_TESTS(cmocka_unit_test(every_form_of_one_table_reads_alike),
          cmocka_unit_test(every_form_of_a_pair_reads_alike),
          cmocka_unit_test(roots_are_exact_however_they_are_written),
          cmocka_unit_test(an_ambiguous_file_gets_the_line_and_the_cause),
          cmocka_unit_test(oversized_input_meets_a_limit),
          cmocka_unit_test(what_is_written_reads_back_whole),
          cmocka_unit_test(damaged_files_never_crash))
