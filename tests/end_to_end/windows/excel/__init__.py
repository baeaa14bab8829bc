"""The stand-in for Excel as a Windows program with a real COM server. These run under Wine."""
