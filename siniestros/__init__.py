"""Claims: aviso, inspections, ajuste, ledger, finiquito and orden de pago."""
