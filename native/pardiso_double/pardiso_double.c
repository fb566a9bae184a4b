/* A stand-in for mkl_rt in the tests. It exports the MKL symbols that Cmfpt binds, refuses calls that break the
 * contract, and solves densely. It shows that the binding follows the reference, and nothing about MKL itself. */
#include "../export.h"
#include "contract.h"
#include "layers.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _MSC_VER
#include <intrin.h>
#define PER_THREAD __declspec(thread)
#define ATOMIC_ADD(target, amount) _InterlockedExchangeAdd64(target, amount)
#else
#define PER_THREAD _Thread_local
#define ATOMIC_ADD(target, amount) __atomic_fetch_add(target, amount, __ATOMIC_SEQ_CST)
#endif

enum
{
    ERROR_INCONSISTENT = -1,
    ERROR_NO_MEMORY = -2,
    ERROR_ZERO_PIVOT = -4
};

/* In the order of PardisoDouble.Counter in the tests. */
enum
{
    LIVE_HANDLES,
    ANALYSES,
    FACTORISATIONS,
    BREACHES,
    THREADED_CALLS,
    COUNTERS
};

static long long counters[COUNTERS];
static long long failing_phase, failing_error;
static PER_THREAD int local_threads;
static PER_THREAD const char *last_breach;

static void discard(Analysis *analysis)
{
    free(analysis->lu.entries);
    free(analysis->lu.swaps);
    free(analysis);
}

static long long analyse(const Call *call)
{
    Analysis *analysis = calloc(1, sizeof *analysis);
    if (!analysis)
        return ERROR_NO_MEMORY;
    const size_t size = (size_t)call->n;
    analysis->lu = (DenseLu){call->n, calloc(size, size * sizeof(double)), calloc(size, sizeof(long long))};
    if (!analysis->lu.entries || !analysis->lu.swaps)
    {
        discard(analysis);
        return ERROR_NO_MEMORY;
    }

    analysis->mtype = call->mtype;
    analysis->pattern = pattern_checksum(call);
    analysis->values = values_checksum(call);
    memcpy(analysis->iparm, call->iparm, sizeof analysis->iparm);
    set_handle(call->pt, analysis);
    ATOMIC_ADD(&counters[LIVE_HANDLES], 1);
    ATOMIC_ADD(&counters[ANALYSES], 1);
    return 0;
}

static long long factorise(const Call *call, Analysis *analysis)
{
    const long long base = index_base(call), size = call->n;
    double *dense = memset(analysis->lu.entries, 0, (size_t)(size * size) * sizeof(double));
    double norm = 0;
    for (long long row = 0; row < size; row++)
    {
        double row_sum = 0;
        for (long long entry = call->ia[row] - base; entry < call->ia[row + 1] - base; entry++)
        {
            const long long column = call->ja[entry] - base;
            dense[row * size + column] = call->a[entry];
            if (call->mtype == TYPE_DEFINITE)
                dense[column * size + row] = call->a[entry];
            row_sum += fabs(call->a[entry]);
        }
        norm = fmax(norm, row_sum);
    }

    ATOMIC_ADD(&counters[FACTORISATIONS], 1);
    analysis->values = values_checksum(call);

    /* As documented: type 2 stops at a bad pivot, while type 11 perturbs it and goes on. */
    const double least = norm * pow(10, -(double)call->iparm[IPARM_PERTURBATION]);
    call->iparm[IPARM_PERTURBED_PIVOTS] = call->mtype == TYPE_GENERAL ? factorise_general(&analysis->lu, least) : 0;
    analysis->has_factor = call->mtype == TYPE_GENERAL || factorise_definite(&analysis->lu);
    return analysis->has_factor ? 0 : ERROR_ZERO_PIVOT;
}

static long long solve(const Call *call, const Analysis *analysis)
{
    memcpy(call->x, call->b, (size_t)(call->n * call->nrhs) * sizeof(double));
    for (long long side = 0; side < call->nrhs; side++)
        solve_in_place(&analysis->lu, call->x + side * call->n);
    return 0;
}

static long long release(const Call *call, Analysis *analysis)
{
    if (analysis)
    {
        discard(analysis);
        set_handle(call->pt, NULL);
        ATOMIC_ADD(&counters[LIVE_HANDLES], -1);
    }
    return 0;
}

static long long refuse(const char *breach)
{
    last_breach = breach;
    ATOMIC_ADD(&counters[BREACHES], 1);
    return ERROR_INCONSISTENT;
}

static long long run(const Call *call)
{
    const char *breach = find_breach(call);
    if (breach)
        return refuse(breach);
    ATOMIC_ADD(&counters[THREADED_CALLS], local_threads != 1);

    Analysis *analysis = analysis_of(call->pt);
    long long error = call->phase == PHASE_ANALYSE     ? analyse(call)
                      : call->phase == PHASE_FACTORISE ? factorise(call, analysis)
                      : call->phase == PHASE_SOLVE     ? solve(call, analysis)
                                                       : release(call, analysis);

    /* A planted error comes after the work, so that a caller who then skips the release does leak. */
    return call->phase == failing_phase ? failing_error : error;
}

EXPORT void pardiso_64(void *pt, const long long *maxfct, const long long *mnum, const long long *mtype,
                       const long long *phase, const long long *n, const void *a, const long long *ia,
                       const long long *ja, long long *perm, const long long *nrhs, long long *iparm,
                       const long long *msglvl, void *b, void *x, long long *error)
{
    load_layers();
    last_breach = NULL;
    if (!error)
        refuse("error is null");
    else if (!(pt && maxfct && mnum && mtype && phase && n && nrhs && iparm && msglvl))
        *error = refuse("an argument that every phase needs is null");
    else
        *error = run(&(Call){pt, *maxfct, *mnum, *mtype, *phase, *n, *nrhs, *msglvl, a, ia, ja, perm, iparm, b, x});
}

EXPORT int MKL_Set_Num_Threads_Local(int threads)
{
    load_layers();
    const int previous = local_threads;
    local_threads = threads;
    return previous;
}

EXPORT void MKL_Get_Version_String(char *buffer, int length)
{
    load_layers();
    snprintf(buffer, (size_t)length, "A test double, not MKL, on the %s layer", layer_name());
}

/* The rest is for the tests, and is no part of MKL. */

EXPORT long long pardiso_double_count(int counter)
{
    return ATOMIC_ADD(&counters[counter], 0);
}

/* The rule that this thread's last call broke, or NULL. */
EXPORT const char *pardiso_double_last_breach(void)
{
    return last_breach;
}

/* Makes every call of one phase report an error, until this is called again with phase 0. */
EXPORT void pardiso_double_fail(long long phase, long long error)
{
    failing_phase = phase;
    failing_error = error;
}
