#include "number.h"

#include <criterion/criterion.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { TRIALS = 100000 };

static double any_magnitude(gsl_rng *random)
{
    double digits = gsl_rng_uniform(random) + gsl_rng_uniform(random) / 4294967296.0 - 0.5;
    return digits * pow(10, 44 * gsl_rng_uniform(random) - 22);
}

Test(number, printing_round_trips_through_the_c_library)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int wrong = 0;
    for (int i = 0; i < TRIALS; i++) {
        char text[PC_NUMBER_BYTES];
        double value = any_magnitude(random);
        *pc_print_double(text, value) = '\0';
        wrong += strtod(text, NULL) != value;
        *pc_print_float(text, (float)value) = '\0';
        wrong += (float)strtod(text, NULL) != (float)value;
    }
    cr_assert_eq(wrong, 0);
    gsl_rng_free(random);
}

Test(number, parsing_rounds_as_the_c_library_does)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int wrong = 0;
    for (int i = 0; i < TRIALS; i++) {
        char text[80];
        int length =
            snprintf(text, sizeof text, i % 2 ? "%.*e" : "%.*f", i % 23, any_magnitude(random));
        double value = 0;
        wrong += pc_parse_double(&value, text, text + length) != text + length;
        wrong += value != strtod(text, NULL);
    }
    cr_assert_eq(wrong, 0);
    gsl_rng_free(random);
}

Test(number, short_decimals_stay_short)
{
    const char *const numbers[] = {"0", "-0", "0.1", "-12.5", "5000000.123", "1e-300", "nan"};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        char text[PC_NUMBER_BYTES];
        *pc_print_double(text, strtod(numbers[i], NULL)) = '\0';
        cr_assert_str_eq(text, numbers[i]);
    }
}

Test(number, words_are_not_numbers)
{
    const char *const words[] = {"", "-", ".", "e5", "x1", " 1"};
    double value = 0;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        cr_assert_null(pc_parse_double(&value, words[i], words[i] + strlen(words[i])));
}
