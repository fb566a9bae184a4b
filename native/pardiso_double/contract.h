#ifndef CMFPT_CONTRACT_H
#define CMFPT_CONTRACT_H

#include "dense_lu.h"

#include <stdint.h>

enum
{
    SLOTS = 64,

    TYPE_DEFINITE = 2,
    TYPE_GENERAL = 11,

    PHASE_ANALYSE = 11,
    PHASE_FACTORISE = 22,
    PHASE_SOLVE = 33,
    PHASE_RELEASE = -1,

    IPARM_SUPPLIED = 0,
    IPARM_ORDERING = 1,
    IPARM_USER_ORDER = 4,
    IPARM_PERTURBATION = 9,
    IPARM_SCALING = 10,
    IPARM_MATCHING = 12,
    IPARM_PERTURBED_PIVOTS = 13,
    IPARM_CHECK_MATRIX = 26,
    IPARM_ZERO_BASED = 34
};

/* The arguments of one call, under Intel's names. */
typedef struct
{
    void **pt;
    long long maxfct, mnum, mtype, phase, n, nrhs, msglvl;
    const double *a;
    const long long *ia, *ja, *perm;
    long long *iparm;
    const double *b;
    double *x;
} Call;

/* What a handle holds from its analysis to its release. Arrays are remembered by checksum. */
typedef struct
{
    long long mtype;
    long long iparm[SLOTS];
    uint64_t pattern, values;
    bool has_factor;
    DenseLu lu;
} Analysis;

/* The first rule that a call breaks, or NULL. Reads no pointer before it has checked what it can of it. */
const char *find_breach(const Call *call);

/* The analysis behind a handle that find_breach has passed, or NULL if the handle is empty. */
Analysis *analysis_of(void *const *pt);

/* Fills a handle, or empties it if `analysis` is NULL. */
void set_handle(void **pt, Analysis *analysis);

long long index_base(const Call *call);
uint64_t pattern_checksum(const Call *call);
uint64_t values_checksum(const Call *call);

#endif
