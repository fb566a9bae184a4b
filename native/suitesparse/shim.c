/* CHOLMOD and UMFPACK behind a few flat calls, so that C# need not know structs whose layout changes by version.
 *
 * A matrix comes as compressed rows, sorted and already in elimination order; a symmetric one as its lower triangle.
 * SuiteSparse reads those as columns, and so sees the transpose. The 64-bit routines are used throughout, since a
 * factor can outgrow 32-bit indices. A solver serves one thread at a time. */
#include "../export.h"

#include <cholmod.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <umfpack.h>

/* Raise this, here and in SuiteSparseLibrary.cs, with any change to an exported call. */
#define INTERFACE_VERSION 1

/* Any negative status is CHOLMOD's or UMFPACK's own. */
enum
{
    STATUS_OK = 0,
    STATUS_BAD_PIVOT = 1,
    STATUS_NO_MEMORY = 2
};

typedef struct
{
    int is_symmetric;
    cholmod_common common;
    cholmod_sparse *matrix;

    cholmod_factor *cholesky;
    cholmod_dense *right, *solution, *scratch, *more_scratch;

    double control[UMFPACK_CONTROL];
    void *symbolic, *numeric;
} Solver;

static int cholmod_outcome(const Solver *solver)
{
    int status = solver->common.status;
    if (status == CHOLMOD_OUT_OF_MEMORY || status == CHOLMOD_TOO_LARGE)
        return STATUS_NO_MEMORY;
    return status > CHOLMOD_OK ? STATUS_BAD_PIVOT : status;
}

static int umfpack_outcome(SuiteSparse_long status)
{
    if (status == UMFPACK_ERROR_out_of_memory)
        return STATUS_NO_MEMORY;
    return status > UMFPACK_OK ? STATUS_BAD_PIVOT : (int)status;
}

static void forget_system(Solver *solver)
{
    cholmod_l_free_sparse(&solver->matrix, &solver->common);
    cholmod_l_free_factor(&solver->cholesky, &solver->common);
    cholmod_l_free_dense(&solver->right, &solver->common);
    cholmod_l_free_dense(&solver->solution, &solver->common);
    cholmod_l_free_dense(&solver->scratch, &solver->common);
    cholmod_l_free_dense(&solver->more_scratch, &solver->common);
    umfpack_dl_free_symbolic(&solver->symbolic);
    umfpack_dl_free_numeric(&solver->numeric);
}

/* Returns 0 if there is no memory. */
static int copy_pattern(Solver *solver, int32_t size, const int32_t *starts, const int32_t *columns)
{
    const int sorted = 1, packed = 1, upper_only = solver->is_symmetric;
    solver->matrix =
        cholmod_l_allocate_sparse(size, size, starts[size], sorted, packed, upper_only, CHOLMOD_REAL, &solver->common);
    if (!solver->matrix)
        return 0;

    SuiteSparse_long *wide_starts = solver->matrix->p, *wide_columns = solver->matrix->i;
    for (int32_t row = 0; row <= size; row++)
        wide_starts[row] = starts[row];
    for (int32_t entry = 0; entry < starts[size]; entry++)
        wide_columns[entry] = columns[entry];
    return 1;
}

EXPORT int cmfpt_suitesparse_interface(void)
{
    return INTERFACE_VERSION;
}

/* The SuiteSparse release that this was compiled against, as 1000 * major + minor. */
EXPORT int cmfpt_suitesparse_version(void)
{
    return 1000 * SUITESPARSE_MAIN_VERSION + SUITESPARSE_SUB_VERSION;
}

/* Returns NULL if there is no memory. */
EXPORT Solver *cmfpt_suitesparse_create(int is_symmetric)
{
    Solver *solver = calloc(1, sizeof *solver);
    if (!solver)
        return NULL;
    solver->is_symmetric = is_symmetric;

    cholmod_l_start(&solver->common);
    solver->common.print = 0;
    solver->common.useGPU = 0;
    solver->common.nmethods = 1;
    solver->common.method[0].ordering = CHOLMOD_NATURAL;
    solver->common.quick_return_if_not_posdef = 1;

    /* Flops per factor entry above which supernodes pay. The default, 40, slows planar graphs of 10^4 nodes. */
    solver->common.supernodal_switch = 100;

    /* The transpose is diagonally dominant by columns, so diagonal pivots are stable as long as rows are not scaled.
     * UMFPACK keeps its own AMD step: given an order, it overestimates the fill and takes more memory.
     * The caller refines, in higher precision than UMFPACK would. */
    umfpack_dl_defaults(solver->control);
    solver->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    solver->control[UMFPACK_SCALE] = UMFPACK_SCALE_NONE;
    solver->control[UMFPACK_SYM_PIVOT_TOLERANCE] = 0;
    solver->control[UMFPACK_IRSTEP] = 0;
    return solver;
}

EXPORT void cmfpt_suitesparse_destroy(Solver *solver)
{
    forget_system(solver);
    cholmod_l_finish(&solver->common);
    free(solver);
}

/* Orders the rows of a symmetric pattern, given with both triangles, by nested dissection. */
EXPORT int cmfpt_suitesparse_dissect(int32_t size, const int32_t *starts, const int32_t *columns, int32_t *order)
{
    Solver *solver = cmfpt_suitesparse_create(1);
    if (!solver)
        return STATUS_NO_MEMORY;
    solver->common.method[0].ordering = CHOLMOD_NESDIS;
    solver->common.supernodal = CHOLMOD_SIMPLICIAL;
    if (copy_pattern(solver, size, starts, columns))
        solver->cholesky = cholmod_l_analyze(solver->matrix, &solver->common);

    const SuiteSparse_long *found = solver->cholesky ? solver->cholesky->Perm : NULL;
    for (int32_t step = 0; found && step < size; step++)
        order[step] = (int32_t)found[step];
    const int status = found ? STATUS_OK : CHOLMOD_NOT_INSTALLED;
    cmfpt_suitesparse_destroy(solver);
    return status;
}

/* Copies a pattern and analyses it, in place of any earlier one. */
EXPORT int cmfpt_suitesparse_analyse(Solver *solver, int32_t size, const int32_t *starts, const int32_t *columns)
{
    forget_system(solver);
    if (!copy_pattern(solver, size, starts, columns))
        return cholmod_outcome(solver);

    if (!solver->is_symmetric)
        return umfpack_outcome(umfpack_dl_symbolic(size, size, solver->matrix->p, solver->matrix->i, NULL,
                                                   &solver->symbolic, solver->control, NULL));

    solver->right = cholmod_l_zeros(size, 1, CHOLMOD_REAL, &solver->common);
    if (solver->right)
        solver->cholesky = cholmod_l_analyze(solver->matrix, &solver->common);
    return cholmod_outcome(solver);
}

/* Factorises new values on the pattern that was last analysed. */
EXPORT int cmfpt_suitesparse_factorise(Solver *solver, const double *values)
{
    cholmod_sparse *matrix = solver->matrix;
    memcpy(matrix->x, values, matrix->nzmax * sizeof *values);
    if (solver->is_symmetric)
    {
        cholmod_l_factorize(matrix, solver->cholesky, &solver->common);
        return cholmod_outcome(solver);
    }

    umfpack_dl_free_numeric(&solver->numeric);
    return umfpack_outcome(
        umfpack_dl_numeric(matrix->p, matrix->i, matrix->x, solver->symbolic, &solver->numeric, solver->control, NULL));
}

EXPORT int cmfpt_suitesparse_solve(Solver *solver, const double *right, double *solution)
{
    const cholmod_sparse *matrix = solver->matrix;
    if (!solver->is_symmetric)
        return umfpack_outcome(umfpack_dl_solve(UMFPACK_At, matrix->p, matrix->i, matrix->x, solution, right,
                                                solver->numeric, solver->control, NULL));

    memcpy(solver->right->x, right, matrix->nrow * sizeof *right);
    if (cholmod_l_solve2(CHOLMOD_A, solver->cholesky, solver->right, NULL, &solver->solution, NULL, &solver->scratch,
                         &solver->more_scratch, &solver->common))
        memcpy(solution, solver->solution->x, matrix->nrow * sizeof *solution);
    return cholmod_outcome(solver);
}
