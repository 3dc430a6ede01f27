"""What every solver shares: results, errors, input checks and arithmetic."""
