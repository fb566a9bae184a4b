<#
.SYNOPSIS
Builds, tests, packs or benchmarks Cmfpt.

.EXAMPLE
dotnet tool restore; dotnet pwsh build.ps1 test

.EXAMPLE
dotnet pwsh build.ps1 bench '*Solver*Planar*'
#>
param(
    [ValidateSet('build', 'test', 'pack', 'bench')]
    [string] $Task = 'build',

    # For bench: which benchmarks to run.
    [string] $Filter = '*'
)

Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true

function Build-Native {
    if (Get-Command cmake -ErrorAction Ignore) {
        cmake -P native/build.cmake
    }
    else {
        Write-Warning 'CMake was not found, so native/ is not built and its tests will be skipped.'
    }
}

Push-Location $PSScriptRoot
try {
    switch ($Task) {
        'build' { Build-Native; dotnet build -c Release }
        'test' { Build-Native; dotnet test -c Release }
        'pack' { dotnet pack -c Release -o artifacts/packages }
        'bench' { dotnet run -c Release --project bench/Cmfpt.Benchmarks -- --filter $Filter }
    }
}
finally {
    Pop-Location
}
