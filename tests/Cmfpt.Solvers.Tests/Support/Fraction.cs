using System.Numerics;

namespace Cmfpt.Solvers.Tests;

/// <summary>An exact rational number, against which rounding errors can be measured.</summary>
internal readonly record struct Fraction
{
    private Fraction(BigInteger top, BigInteger bottom)
    {
        BigInteger common = BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        (Top, Bottom) = (top / common, bottom / common);
    }

    public BigInteger Top { get; }

    public BigInteger Bottom { get; }

    public static implicit operator Fraction(double value)
    {
        int shift = value == 0 ? 0 : Math.ILogB(value) - 52;
        var mantissa = new BigInteger(Math.ScaleB(value, -shift));
        return shift >= 0 ? new(mantissa << shift, 1) : new(mantissa, BigInteger.One << -shift);
    }

    public static Fraction operator +(Fraction a, Fraction b) =>
        new((a.Top * b.Bottom) + (b.Top * a.Bottom), a.Bottom * b.Bottom);

    public static Fraction operator -(Fraction a, Fraction b) =>
        new((a.Top * b.Bottom) - (b.Top * a.Bottom), a.Bottom * b.Bottom);

    public static Fraction operator *(Fraction a, Fraction b) => new(a.Top * b.Top, a.Bottom * b.Bottom);

    public static Fraction operator /(Fraction a, Fraction b) => new(a.Top * b.Bottom, a.Bottom * b.Top);

    public double ToDouble()
    {
        int shift = 80 - (int)(Top.GetBitLength() - Bottom.GetBitLength());
        return Math.ScaleB((double)(shift >= 0 ? (Top << shift) / Bottom : Top / (Bottom << -shift)), -shift);
    }
}
