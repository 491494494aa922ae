/* Many small incremental calls, most on random 3-SAT. Link it with any IPASIR library, and compare
 * the CPU times that it prints. See docs/benchmarks.md. */

#include <stdint.h>
#include <stdio.h>
#include <time.h>

#include "mtsolve.h"

enum { SATISFIABLE = 10, MOST_VARIABLES = 10000 };

/* The client reads each model, ignores it, or forbids it; or reads it and adds a random clause. */
enum habit { READ, IGNORE, BLOCK, GROW };

struct workload {
    const char *name;
    enum habit habit;
    /* The variables from 1 to `chained` each imply the next. */
    int variables, clauses, chained, assumptions, calls;
};

static const struct workload WORKLOADS[] = {
    {"assumptions, 20 variables", READ, 20, 60, 0, 6, 100000},
    {"assumptions, 100 variables", READ, 100, 350, 0, 6, 5000},
    {"assumptions, 1,000 variables", READ, 1000, 2500, 0, 6, 3000},
    {"assumptions, 10,000 variables, no values read", IGNORE, 10000, 20000, 0, 6, 500},
    {"assumptions, a chain of 300 implications", READ, 300, 0, 300, 2, 30000},
    {"enumerating models, 50 variables", BLOCK, 50, 150, 0, 0, 5000},
    {"a new clause before each, 150 variables", GROW, 150, 0, 0, 0, 3000},
};

/* Knuth's 64-bit linear congruential generator, so that every library gets the same questions. */
static int32_t random_literal(uint64_t *state, int variables) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    int32_t variable = (int32_t)((*state >> 33) % (uint64_t)variables) + 1;
    return *state >> 32 & 1 ? variable : -variable;
}

static void add_random_clause(void *solver, uint64_t *state, int variables) {
    for (int i = 0; i < 3; i++) ipasir_add(solver, random_literal(state, variables));
    ipasir_add(solver, 0);
}

/* Gives the number of satisfiable calls. */
static int run(struct workload work) {
    static int32_t model[MOST_VARIABLES];
    void *solver = ipasir_init();
    uint64_t state = 1;
    int satisfiable = 0, n = work.variables;
    for (int i = 0; i < work.clauses; i++) add_random_clause(solver, &state, n);
    for (int variable = 1; variable < work.chained; variable++) {
        ipasir_add(solver, -variable);
        ipasir_add(solver, variable + 1);
        ipasir_add(solver, 0);
    }
    for (int call = 0; call < work.calls; call++) {
        if (work.habit == GROW) add_random_clause(solver, &state, n);
        for (int i = 0; i < work.assumptions; i++) ipasir_assume(solver, random_literal(&state, n));
        if (ipasir_solve(solver) != SATISFIABLE) continue;
        satisfiable++;
        if (work.habit != IGNORE)
            for (int i = 0; i < n; i++) model[i] = ipasir_val(solver, i + 1);
        if (work.habit == BLOCK)
            for (int i = 0; i <= n; i++) ipasir_add(solver, i < n ? -model[i] : 0);
    }
    ipasir_release(solver);
    return satisfiable;
}

int main(void) {
    puts(ipasir_signature());
    for (size_t i = 0; i < sizeof WORKLOADS / sizeof *WORKLOADS; i++) {
        struct workload work = WORKLOADS[i];
        clock_t started = clock();
        int satisfiable = run(work);
        printf("%-48s %6d of %6d satisfiable %7.3f s\n", work.name, satisfiable, work.calls,
               (double)(clock() - started) / CLOCKS_PER_SEC);
    }
    return 0;
}
