namespace Cmfpt.Solvers;

/// <summary>A value for each ordered pair of classes. Row = source, column = target. NaN is undefined.</summary>
public sealed class ClassMatrix
{
    private readonly double[] values = [];
    private readonly Func<int, int, double>? view;

    /// <summary>Evaluates <paramref name="entry"/>(source, target) for every pair of classes.</summary>
    public ClassMatrix(IReadOnlyList<string> classes, Func<int, int, double> entry)
    {
        ArgumentNullException.ThrowIfNull(classes);
        ArgumentNullException.ThrowIfNull(entry);
        Classes = classes;
        values = new double[Size * Size];
        for (int slot = 0; slot < values.Length; slot++)
        {
            values[slot] = entry(slot / Size, slot % Size);
        }
    }

    private ClassMatrix(Func<int, int, double> view, IReadOnlyList<string> classes) =>
        (this.view, Classes) = (view, classes);

    /// <summary>The names of the rows, and of the columns.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The number of classes.</summary>
    public int Size => Classes.Count;

    /// <summary>The value from class <paramref name="source"/> to class <paramref name="target"/>.</summary>
    public double this[int source, int target] =>
        (uint)source >= Size ? throw new ArgumentOutOfRangeException(nameof(source))
        : view is null || (uint)target >= Size ? Row(source)[target]
        : view(source, target);

    /// <summary>The value from class <paramref name="source"/> to class <paramref name="target"/>.</summary>
    /// <exception cref="InvalidInputException">There is no such class.</exception>
    public double this[string source, string target] => this[IndexOf(source), IndexOf(target)];

    /// <summary>The values from class <paramref name="source"/> to each class.</summary>
    public ReadOnlySpan<double> Row(int source) =>
        view is null
            ? values.AsSpan(source * Size, Size)
            : Enumerable.Range(0, Size).Select(target => this[source, target]).ToArray();

    /// <summary>The row and column of a class.</summary>
    /// <exception cref="InvalidInputException">There is no such class.</exception>
    public int IndexOf(string name)
    {
        for (int index = 0; index < Size; index++)
        {
            if (Classes[index] == name)
            {
                return index;
            }
        }

        throw new InvalidInputException($"There is no class \"{name}\". The classes are {Wording.List(Classes, 50)}.");
    }

    /// <summary>A matrix that stores nothing, and evaluates an entry whenever it is read.</summary>
    internal static ClassMatrix View(IReadOnlyList<string> classes, Func<int, int, double> entry) =>
        new(entry, classes);
}
