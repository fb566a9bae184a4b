namespace Cmfpt.Solvers;

/// <summary>
/// One number for each of several independent systems, in one SIMD register. No operation mixes lanes, so a system's
/// answer depends neither on the vector width nor on the systems beside it.
/// </summary>
internal unsafe interface ILanes<TSelf, T>
    where TSelf : unmanaged, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf All(T value);

    /// <summary>left · right + addend, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>left · right − product without rounding, where product is the rounded one. Doubles only.</summary>
    static abstract TSelf ProductError(TSelf left, TSelf right, TSelf product);

    static abstract TSelf Abs(TSelf value);

    static abstract TSelf Sqrt(TSelf value);

    /// <summary>The larger value. What it does with NaN is up to the processor.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    /// <summary>
    /// Lane k of <paramref name="ifSet"/> where bit k is set, and of <paramref name="ifClear"/> elsewhere.
    /// </summary>
    static abstract TSelf Select(int bits, TSelf ifSet, TSelf ifClear);

    /// <summary>Reads <see cref="Count"/> doubles.</summary>
    static abstract TSelf FromDoubles(double* source);

    /// <summary>Adds to <see cref="Count"/> doubles.</summary>
    static abstract void AddToDoubles(TSelf value, double* destination);
}
