using OxyPlot;

namespace Cmfpt.Runner;

/// <summary>Colours that readers with any common colour blindness can tell apart.</summary>
internal static class Colours
{
    /// <summary>In a ramp: so few that a picture's colours fit a PNG palette.</summary>
    private const int Steps = 128;

    public static readonly OxyColor Ink = Hex(0x1F2933),
        Faint = Hex(0x6B7785),
        Grid = Hex(0xE8EBEE);
    public static readonly OxyColor Blue = Hex(0x0072B2),
        Orange = Hex(0xD55E00),
        Slate = Hex(0x9AA8B6);
    public static readonly OxyColor Undefined = Hex(0xC8C8C8),
        Infinite = Hex(0x111111),
        Ivory = Hex(0xE6DDC6);

    /// <summary>Okabe and Ito's set with Tol's indigo for their black, and then more of Tol's, which differ less.</summary>
    private static readonly int[] Distinct =
    [
        0x0072B2,
        0xD55E00,
        0x009E73,
        0xE69F00,
        0xCC79A7,
        0x56B4E9,
        0x332288,
        0xF0E442,
        0x882255,
        0x999933,
        0x44BB99,
        0xFFAABB,
        0x225522,
        0xAA4499,
        0x663333,
        0xBBCC33,
    ];

    /// <summary>Brewer's red-blue scale, from blue.</summary>
    private static readonly int[] BlueToRed =
    [
        0x2166AC,
        0x4393C3,
        0x92C5DE,
        0xD1E5F0,
        0xF7F7F7,
        0xFDDBC7,
        0xF4A582,
        0xD6604D,
        0xB2182B,
    ];

    private static readonly int[] Viridis =
    [
        0x440154,
        0x472D7B,
        0x3B528B,
        0x2C728E,
        0x21918C,
        0x28AE80,
        0x5EC962,
        0xADDC30,
        0xFDE725,
    ];

    private static readonly OxyColor[] DivergingSteps = Along(BlueToRed),
        SequentialSteps = Along(Viridis);

    public static OxyColor Diverging(double position) => DivergingSteps[Step(position)];

    public static OxyColor Sequential(double position) => SequentialSteps[Step(position)];

    /// <summary>
    /// The colour of one of several things that have an order. It stops short of a yellow too pale for lines.
    /// </summary>
    public static OxyColor Ordered(int index, int count) => Sequential(0.94 * index / Math.Max(1, count - 1));

    public static OxyColor OfClass(int index, int count) =>
        count <= Distinct.Length ? Hex(Distinct[index]) : Ordered(index, count);

    /// <summary>The colour of each class. Two classes are best told apart, whatever their order.</summary>
    public static Func<int, OxyColor> OfClasses(int count, bool ordered) =>
        index => ordered && count > 2 ? Ordered(index, count) : OfClass(index, count);

    public static OxyColor TextOn(OxyColor ground) =>
        (0.3 * ground.R) + (0.59 * ground.G) + (0.11 * ground.B) < 128 ? OxyColors.White : Ink;

    private static OxyColor Hex(int rgb) => OxyColor.FromUInt32(0xFF000000 | (uint)rgb);

    private static int Step(double position) => (int)Math.Round(Math.Clamp(position, 0, 1) * Steps);

    private static OxyColor[] Along(int[] stops)
    {
        var colours = new OxyColor[Steps + 1];
        for (int step = 0; step <= Steps; step++)
        {
            double at = (double)step / Steps * (stops.Length - 1);
            int below = Math.Min((int)at, stops.Length - 2);
            colours[step] = OxyColor.Interpolate(Hex(stops[below]), Hex(stops[below + 1]), at - below);
        }

        return colours;
    }
}
