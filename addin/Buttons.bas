Option Explicit

' Any workbook can reach what a standard module holds, so nothing here takes a command or a path.

Public Sub ClaustroNewBlank(control As Object)
    With New Launcher
        .Press "blank"
    End With
End Sub

Public Sub ClaustroNewExample(control As Object)
    With New Launcher
        .Press "example"
    End With
End Sub

Public Sub ClaustroNewBlankGoals(control As Object)
    With New Launcher
        .Press "blankGoals"
    End With
End Sub

Public Sub ClaustroNewExampleGoals(control As Object)
    With New Launcher
        .Press "exampleGoals"
    End With
End Sub

Public Sub ClaustroNewBlankWorkforce(control As Object)
    With New Launcher
        .Press "blankWorkforce"
    End With
End Sub

Public Sub ClaustroNewExampleWorkforce(control As Object)
    With New Launcher
        .Press "exampleWorkforce"
    End With
End Sub

Public Sub ClaustroNewBlankModel(control As Object)
    With New Launcher
        .Press "blankModel"
    End With
End Sub

Public Sub ClaustroNewExampleModel(control As Object)
    With New Launcher
        .Press "exampleModel"
    End With
End Sub

Public Sub ClaustroImport(control As Object)
    With New Launcher
        .Press "import"
    End With
End Sub

Public Sub ClaustroExport(control As Object)
    With New Launcher
        .Press "export"
    End With
End Sub

Public Sub ClaustroValidate(control As Object)
    With New Launcher
        .Press "validate"
    End With
End Sub

Public Sub ClaustroAllocate(control As Object)
    With New Launcher
        .Press "allocate"
    End With
End Sub

Public Sub ClaustroPlan(control As Object)
    With New Launcher
        .Press "plan"
    End With
End Sub

Public Sub ClaustroDesign(control As Object)
    With New Launcher
        .Press "design"
    End With
End Sub

Public Sub ClaustroSolve(control As Object)
    With New Launcher
        .Press "solve"
    End With
End Sub

Public Sub ClaustroCirculate(control As Object)
    With New Launcher
        .Press "circulate"
    End With
End Sub

Public Sub ClaustroScenarios(control As Object)
    With New Launcher
        .Press "scenarios"
    End With
End Sub

Public Sub ClaustroFuture(control As Object)
    With New Launcher
        .Press "future"
    End With
End Sub

Public Sub ClaustroFirmness(control As Object)
    With New Launcher
        .Press "firmness"
    End With
End Sub

Public Sub ClaustroRises(control As Object)
    With New Launcher
        .Press "rises"
    End With
End Sub

Public Sub ClaustroAudit(control As Object)
    With New Launcher
        .Press "audit"
    End With
End Sub

Public Sub ClaustroEvaluate(control As Object)
    With New Launcher
        .Press "evaluate"
    End With
End Sub

Public Sub ClaustroHelp(control As Object)
    With New Launcher
        .Press "help"
    End With
End Sub

' For "claustro excel comprobar": a button without its dialogs. Does nothing at any other time.
Public Sub ClaustroRehearse(ByVal action As String)
    With New Launcher
        .Press action, True
    End With
End Sub
