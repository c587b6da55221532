/* Helpers for the tests of tableau files. */
#ifndef TEST_TABLES_H
#define TEST_TABLES_H

#include "order/order.h"
#include "support/exact.h"
#include "tableau/read.h"
#include "tableau/write.h"

/* A method's name, a file in tests/tables/files, or, if it holds a line end, a table itself. */
static inline void load(tableau *method, const char *source)
{
    failure why;
    text path = {0};
    tableau_init(method);
    text_format(&path, TEST_SOURCE "/tables/files/%s", source);
    const bool ok = strchr(source, '\n')  ? tableau_read_text(method, source, "table", &why)
                    : strchr(source, '.') ? tableau_read_file(method, path.bytes, &why)
                                          : method_derive(method, source, &why);
    require(ok, "%s\n%s", source, why.message);
    text_clear(&path);
}

/* Replaces the method by what its text form, to so many digits, reads back as. */
static inline void rewrite(tableau *method, slong digits)
{
    text written = {0};
    tableau_write_text(&written, method, digits);
    tableau_clear(method);
    load(method, written.bytes);
    text_clear(&written);
}

static inline verdict check_as(const tableau *method, order_request asked)
{
    verdict found;
    failure why;
    require(order_check(&found, method, &asked, &why), "%s", why.message);
    return found;
}

static inline verdict check_briefly(const tableau *method)
{
    return check_as(method, (order_request){.is_brief = true});
}

/* Backward differentiation formulas and an Adams-Bashforth one, as general linear methods. */
#define BDF3 "A\n6/11\nU\n18/11 -9/11 2/11\nB\n6/11\n0\n0\nV\n18/11 -9/11 2/11\n1 0 0\n0 1 0\n"
#define BDF4                                                                                       \
    "A\n12/25\nU\n48/25 -36/25 16/25 -3/25\nB\n12/25\n0\n0\n0\nV\n48/25 -36/25 16/25 -3/25\n1 0 "  \
    "0 0\n0 1 0 0\n0 0 1 0\n"
#define ADAMS2 "u = 0\nA = 0\nB = 0\ntheta = 0\nv = 3/2\nw = -1/2\n"

/* Radau IIA with three stages. */
#define RADAU5                                                                                     \
    "r = sqrt(6)\nA\n(88-7*r)/360 (296-169*r)/1800 (-2+3*r)/225\n"                                 \
    "(296+169*r)/1800 (88+7*r)/360 (-2-3*r)/225\n(16-r)/36 (16+r)/36 1/9\nb\n(16-r)/36 (16+r)/36 " \
    "1/9\n"

#endif
